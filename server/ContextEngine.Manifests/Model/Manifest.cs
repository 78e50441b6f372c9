using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>A name that starts with <c>_</c> and is no block of the file's dialect.</summary>
internal sealed record UnknownBlock(Key WrittenOn, YamlEntry Entry);

/// <summary>One compiled file. It depends on no other, and nothing that can be seen of it changes once the compiler has returned it.</summary>
internal sealed class Manifest(string path, SyntaxTree syntax, Dialect dialect)
{
    private Dictionary<string, Section>? _sectionsByName;

    /// <summary>Where the file is, as the caller of the compiler gave it.</summary>
    public string Path { get; } = path;

    /// <summary>Such as <c>shop.yml</c>.</summary>
    public string FileName { get; } = System.IO.Path.GetFileName(path);

    /// <summary>Such as <c>shop</c>.</summary>
    public string Name { get; } = NameOf(System.IO.Path.GetFileName(path)) ?? System.IO.Path.GetFileName(path);

    public SyntaxTree Syntax { get; } = syntax;

    public SourceText Text => Syntax.Text;

    public Dialect Dialect { get; } = dialect;

    /// <summary>In the order of the text. The lists of the whole file compile them all, so what runs on each edit goes by these.</summary>
    public Section[] Sections { get; set; } = [];

    public Counts Counts => Sections[^1].Before.Plus(Sections[^1].Shape.Counts);

    /// <summary>Each key before those under it, in the order of the text. The first is the root.</summary>
    public Key[] Keys => field ??= Joined(section => section.Keys);

    public Key Root => Sections[0].Keys[0];

    /// <summary>Every block that is written, key by key.</summary>
    public Block[] Blocks => field ??= Joined(section => section.Blocks);

    public UnknownBlock[] UnknownBlocks { get; set; } = [];

    /// <summary>Every placeholder that is written, key by key: malformed ones too, and those in properties that no client reads.</summary>
    public Placeholder[] Placeholders => field ??= Joined(section => section.Placeholders);

    /// <summary>Those of the syntax, and blocks, maps and headers that are no mapping.</summary>
    public IReadOnlyList<SyntaxProblem> Problems { get; set; } = [];

    /// <summary>Whether the engine refuses the whole file. The editor still works with what could be read.</summary>
    public bool IsBroken => Problems.Count > 0;

    /// <summary>The name that a file's keys start with, or null where it is no YAML file.</summary>
    public static string? NameOf(string fileName) =>
        fileName.EndsWith(".yml", StringComparison.OrdinalIgnoreCase) ? fileName[..^4]
        : fileName.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) ? fileName[..^5]
        : null;

    /// <summary>That of a top-level key. Null where the file is one section.</summary>
    public Section? SectionNamed(ReadOnlySpan<char> name) =>
        Sections.Length > 1
        && (_sectionsByName ??= IndexSections()).GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var section)
            ? section
            : null;

    public Section SectionOfKey(int index) => Sections is [var only] ? only : Search(index, static before => before.Keys);

    public Section SectionOfBlock(int index) => Sections is [var only] ? only : Search(index, static before => before.Blocks);

    public Section SectionOfPlaceholder(int index) => Sections is [var only] ? only : Search(index, static before => before.Placeholders);

    public Key KeyAt(int index)
    {
        var section = SectionOfKey(index);
        return section.Keys[index - section.Before.Keys];
    }

    public Placeholder PlaceholderAt(int index)
    {
        var section = SectionOfPlaceholder(index);
        return section.Placeholders[index - section.Before.Placeholders];
    }

    /// <summary>The key at an absolute path, which the caller knows to lead into this file.</summary>
    public Lookup Find(ReadOnlySpan<char> path)
    {
        var key = Root;
        var skip = Dialect.KeysStartWithFileName;
        foreach (var name in path.Split('.'))
        {
            if (skip)
                skip = false;
            else if (key.Child(path[name]) is { } child)
                key = child;
            else
                return new(LookupOutcome.UnknownKey, key);
        }
        return new(LookupOutcome.Found, key);
    }

    private T[] Joined<T>(Func<Section, T[]> part) => Sections is [var only] ? part(only) : [.. Sections.SelectMany(part)];

    private Dictionary<string, Section> IndexSections()
    {
        var byName = new Dictionary<string, Section>(Sections.Length);
        foreach (var section in Sections.AsSpan(1))
            byName[section.Entry.Name] = section;
        return byName;
    }

    // The last section that has no more than so many before it.
    private Section Search(int index, Func<Counts, int> count)
    {
        var low = 0;
        var high = Sections.Length - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (count(Sections[middle].Before) <= index)
                low = middle;
            else
                high = middle - 1;
        }
        return Sections[low];
    }
}
