using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Model;

/// <summary>Numbers of keys, blocks and placeholders: how many there are, or how many come before.</summary>
internal readonly record struct Counts(int Keys, int Blocks, int Placeholders)
{
    public Counts Plus(Counts more) => new(Keys + more.Keys, Blocks + more.Blocks, Placeholders + more.Placeholders);
}

/// <summary>What is known of a section without compiling it. Versions of a file in which it only moved share this very object.</summary>
internal sealed class SectionShape(Counts counts, long expandedSize)
{
    public Counts Counts { get; } = counts;

    public long ExpandedSize { get; } = expandedSize;

    public bool HasContextBlock { get; init; }

    /// <summary>False where it has problems or unknown blocks, whose places the manifest must list.</summary>
    public bool IsReusable { get; init; }
}

internal sealed record SectionContent(Key[] Keys, Block[] Blocks, Placeholder[] Placeholders)
{
    public Counts Counts => new(Keys.Length, Blocks.Length, Placeholders.Length);
}

/// <summary>
/// A run of a file's keys that is compiled and checked as one. A file is one section until it is edited. From then on its root is
/// the first and each top-level key another, and those that an edit left alone are compiled only when somebody looks into them.
/// </summary>
internal sealed class Section(int index, YamlEntry entry, Counts before, SectionShape shape, Func<Section, SectionContent> compile)
{
    private SectionContent? _content;

    public Section(int index, Counts before, SectionShape shape, SectionContent content)
        : this(index, content.Keys[0].Entry, before, shape, _ => content) => _content = content;

    /// <summary>Its place in <see cref="Manifest.Sections"/>.</summary>
    public int Index { get; } = index;

    public YamlEntry Entry { get; } = entry;

    public Counts Before { get; } = before;

    public SectionShape Shape { get; } = shape;

    public bool IsCompiled => _content is not null;

    public Key[] Keys => Content.Keys;

    public Block[] Blocks => Content.Blocks;

    public Placeholder[] Placeholders => Content.Placeholders;

    // Keys are compared by reference, so of two threads that compile it only one may win.
    private SectionContent Content => _content ?? Interlocked.CompareExchange(ref _content, compile(this), null) ?? _content;
}
