using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>A name that starts with <c>_</c> and is no block of the file's dialect.</summary>
internal sealed record UnknownBlock(Key WrittenOn, YamlEntry Entry);

/// <summary>One compiled file. It depends on no other, and never changes once the compiler has returned it.</summary>
internal sealed class Manifest(string path, SyntaxTree syntax, Dialect dialect)
{
    /// <summary>Where the file is, as the caller of the compiler gave it.</summary>
    public string Path { get; } = path;

    /// <summary>Such as <c>shop.yml</c>.</summary>
    public string FileName { get; } = System.IO.Path.GetFileName(path);

    /// <summary>Such as <c>shop</c>.</summary>
    public string Name { get; } = NameOf(System.IO.Path.GetFileName(path)) ?? System.IO.Path.GetFileName(path);

    public SyntaxTree Syntax { get; } = syntax;

    public SourceText Text => Syntax.Text;

    public Dialect Dialect { get; } = dialect;

    /// <summary>Each key before those under it, in the order of the text. The first is the root.</summary>
    public Key[] Keys { get; set; } = [];

    public Key Root => Keys[0];

    /// <summary>Every block that is written, key by key.</summary>
    public Block[] Blocks { get; set; } = [];

    public UnknownBlock[] UnknownBlocks { get; set; } = [];

    /// <summary>Every placeholder that is written, key by key: malformed ones too, and those in properties that no client reads.</summary>
    public Placeholder[] Placeholders { get; set; } = [];

    /// <summary>Those of the syntax, and blocks, maps and headers that are no mapping.</summary>
    public IReadOnlyList<SyntaxProblem> Problems { get; set; } = [];

    /// <summary>Whether the engine refuses the whole file. The editor still works with what could be read.</summary>
    public bool IsBroken => Problems.Count > 0;

    /// <summary>The name that a file's keys start with, or null where it is no YAML file.</summary>
    public static string? NameOf(string fileName) =>
        fileName.EndsWith(".yml", StringComparison.OrdinalIgnoreCase) ? fileName[..^4]
        : fileName.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) ? fileName[..^5]
        : null;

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
}
