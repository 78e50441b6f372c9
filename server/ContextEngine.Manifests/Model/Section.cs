using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Model;

/// <summary>Counts of keys, blocks and placeholders, either in a section or before it.</summary>
internal readonly record struct Counts(int Keys, int Blocks, int Placeholders)
{
    public Counts Plus(Counts more) => new(Keys + more.Keys, Blocks + more.Blocks, Placeholders + more.Placeholders);
}

/// <summary>What is known about a section without compiling it. Versions of a file share this instance while the section is unchanged.</summary>
internal sealed class SectionSummary(Counts counts, long expandedSize)
{
    public Counts Counts { get; } = counts;

    public long ExpandedSize { get; } = expandedSize;

    public bool HasContextBlock { get; init; }

    /// <summary>False if the section has errors or unknown blocks. It must then be recompiled so that the manifest can list their spans.</summary>
    public bool IsReusable { get; init; }
}

internal sealed record SectionContent(Key[] Keys, Block[] Blocks, Placeholder[] Placeholders)
{
    public Counts Counts => new(Keys.Length, Blocks.Length, Placeholders.Length);
}

/// <summary>
/// The unit of incremental compiling and checking. A file is a single section until it is edited. After that, the root is the first
/// section and each top-level key is another. Sections that an edit did not change are compiled on first use.
/// </summary>
internal sealed class Section(int index, YamlEntry entry, Counts before, SectionSummary summary, Func<Section, SectionContent> compile)
{
    private SectionContent? _content;

    public Section(int index, Counts before, SectionSummary summary, SectionContent content)
        : this(index, content.Keys[0].Entry, before, summary, _ => content) => _content = content;

    /// <summary>The section's index in <see cref="Manifest.Sections"/>.</summary>
    public int Index { get; } = index;

    public YamlEntry Entry { get; } = entry;

    public Counts Before { get; } = before;

    public SectionSummary Summary { get; } = summary;

    public bool IsCompiled => _content is not null;

    public Key[] Keys => Content.Keys;

    public Block[] Blocks => Content.Blocks;

    public Placeholder[] Placeholders => Content.Placeholders;

    // Keys are compared by reference, so if two threads compile the section, both must get the same result.
    private SectionContent Content => _content ?? Interlocked.CompareExchange(ref _content, compile(this), null) ?? _content;
}
