using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>An edge of a <see cref="FileGraph"/>.</summary>
/// <param name="Target">A node of the same file, or the bitwise complement of a placeholder's index if its path leads into another file.</param>
/// <param name="Placeholder">The index of the placeholder, or -1 for an edge to a block or a child.</param>
/// <param name="Kind">The reason for the dependency.</param>
/// <param name="IsHard">Whether every <c>get</c> follows it.</param>
internal readonly record struct Edge(int Target, int Placeholder, DependencyKind Kind, bool IsHard)
{
    public bool LeadsToBlock => Placeholder < 0 && Kind != DependencyKind.Child;
}

/// <summary>
/// The dependency graph of one file. Its nodes are the keys followed by the blocks, so an inherited placeholder is one edge however
/// many keys inherit it. Paths into other files are left unresolved, so an edit to another file never invalidates this graph.
/// </summary>
internal sealed class FileGraph(Manifest manifest, bool isAmbiguous)
{
    public const int NoTarget = int.MinValue;

    private readonly SectionGraph?[] _sections = new SectionGraph?[manifest.Sections.Length];
    private readonly int _keyCount = manifest.Counts.Keys;

    public Manifest Manifest => manifest;

    /// <summary>The distinct paths that lead into other files.</summary>
    public List<string> Imports =>
        field ??= manifest.Sections is [var only]
            ? this[only].Imports
            : [.. manifest.Sections.SelectMany(section => this[section].Imports).Distinct()];

    public int NodeCount => _keyCount + manifest.Counts.Blocks;

    /// <summary>The graph of a section, built on first use. A race is harmless, because both threads build equal graphs.</summary>
    public SectionGraph this[Section section] => _sections[section.Index] ??= new(this, section);

    public bool IsKey(int node) => node < _keyCount;

    public int NodeOf(Block block) => _keyCount + block.Index;

    /// <summary>The nodes of the sections' keys and blocks. A root that only joins the sections is skipped, because it reaches all of them.</summary>
    public List<int> NodesOf(IEnumerable<Section> sections)
    {
        List<int> nodes = [];
        foreach (var section in sections)
        {
            if (section.Index == 0 && _sections.Length > 1)
                continue;
            for (var key = 0; key < section.Summary.Counts.Keys; key++)
                nodes.Add(section.Before.Keys + key);
            foreach (var block in section.Blocks)
                nodes.Add(NodeOf(block));
        }
        return nodes;
    }

    /// <summary>The placeholder's target, encoded like <see cref="Edge.Target"/>, or <see cref="NoTarget"/>.</summary>
    public int TargetOf(Placeholder placeholder) => this[manifest.SectionOfPlaceholder(placeholder.Index)].TargetOf(placeholder);

    public ReadOnlySpan<Edge> EdgesOf(int node) =>
        IsKey(node)
            ? this[manifest.SectionOfKey(node)].EdgesOfKey(node)
            : this[manifest.SectionOfBlock(node - _keyCount)].EdgesOfBlock(node - _keyCount);

    /// <summary>Whether an absolute path leads into this file, regardless of the contents of other files.</summary>
    public bool Owns(string path) =>
        !isAmbiguous
        && (
            !manifest.Dialect.KeysStartWithFileName
            || path.AsSpan(0, path.IndexOf('.') is var dot and >= 0 ? dot : path.Length).SequenceEqual(manifest.Name)
        );

    /// <summary>Whether every <c>get</c> of the key runs its load, because no stored value is read first.</summary>
    public static bool AlwaysLoads(Key key) => key.Record is null || key.IsAlias;

    /// <summary>Whether every <c>get</c> of the key uses the default of <paramref name="leaf"/>, which is the key or one of its descendants.</summary>
    public static bool AlwaysDefaults(Key key, Key leaf) => AlwaysLoads(key) && key.CoveringLoad?.Covers(leaf) != true;
}
