using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>An entry whose name starts with <c>_</c> but is not a block in the file's dialect.</summary>
internal sealed record UnknownBlock(Key DeclaredOn, YamlEntry Entry);

/// <summary>One compiled file. It depends on no other file. Only the compiler sets its properties, so it is safe to share between threads.</summary>
internal sealed class Manifest(string path, SyntaxTree syntax, Dialect dialect)
{
    private Dictionary<string, Section>? _sectionsByName;

    /// <summary>The file's path, as passed to the compiler.</summary>
    public string Path { get; } = path;

    /// <summary>The file's name with its extension, such as <c>shop.yml</c>.</summary>
    public string FileName { get; } = System.IO.Path.GetFileName(path);

    /// <summary>The file's name without its extension, such as <c>shop</c>.</summary>
    public string Name { get; } = NameOf(System.IO.Path.GetFileName(path)) ?? System.IO.Path.GetFileName(path);

    public SyntaxTree Syntax { get; } = syntax;

    public SourceText Text => Syntax.Text;

    public Dialect Dialect { get; } = dialect;

    /// <summary>
    /// The sections in source order. Code that runs on every edit should use these, because <see cref="Keys"/>, <see cref="Blocks"/>
    /// and <see cref="Placeholders"/> compile the whole file.
    /// </summary>
    public Section[] Sections { get; set; } = [];

    public Counts Counts => Sections[^1].Before.Plus(Sections[^1].Summary.Counts);

    /// <summary>All keys in source order, parents first. The first is the root.</summary>
    public Key[] Keys => field ??= Joined(section => section.Keys);

    public Key Root => Sections[0].Keys[0];

    /// <summary>All declared blocks, in key order.</summary>
    public Block[] Blocks => field ??= Joined(section => section.Blocks);

    public UnknownBlock[] UnknownBlocks { get; set; } = [];

    /// <summary>All placeholders in key order, including malformed ones and those in properties that no client reads.</summary>
    public Placeholder[] Placeholders => field ??= Joined(section => section.Placeholders);

    /// <summary>The parser's errors, plus one for each block, <c>map</c> or <c>headers</c> that is not a mapping.</summary>
    public IReadOnlyList<SyntaxError> SyntaxErrors { get; set; } = [];

    /// <summary>Whether the file has syntax errors. The engine then rejects it, but the editor still uses the parts that parsed.</summary>
    public bool HasSyntaxErrors => SyntaxErrors.Count > 0;

    /// <summary>The manifest name for a file name, or null if the extension is not <c>.yml</c> or <c>.yaml</c>.</summary>
    public static string? NameOf(string fileName)
    {
        if (fileName.EndsWith(".yml", StringComparison.OrdinalIgnoreCase))
            return fileName[..^4];
        return fileName.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) ? fileName[..^5] : null;
    }

    /// <summary>The section of a top-level key. Null if there is no such key, or the file is a single section.</summary>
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

    /// <summary>Looks up an absolute path. The caller must already know that the path refers to this file.</summary>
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

    // Binary search for the last section that starts at or before the index.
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
