using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>An edge of a <see cref="FileGraph"/>.</summary>
/// <param name="Target">A node of the file, or the complement of the index of a placeholder whose path leaves it.</param>
/// <param name="Placeholder">The index of the placeholder, or -1 on the way to a block or a child.</param>
/// <param name="Kind">Why it is there.</param>
/// <param name="IsHard">Whether every <c>get</c> follows it.</param>
internal readonly record struct Edge(int Target, int Placeholder, DependencyKind Kind, bool IsHard)
{
    public bool LeadsToBlock => Placeholder < 0 && Kind != DependencyKind.Child;
}

/// <summary>
/// What <c>get</c> depends on, within one file. Its nodes are the keys and then the blocks, so that an inherited placeholder is
/// one edge however many keys share it. Paths into other files stay paths: no edit there can outdate this graph.
/// </summary>
internal sealed class FileGraph(Manifest manifest, bool isAmbiguous)
{
    public const int Nowhere = int.MinValue;

    private readonly SectionGraph?[] _sections = new SectionGraph?[manifest.Sections.Length];
    private readonly int _keyCount = manifest.Counts.Keys;

    public Manifest Manifest => manifest;

    /// <summary>Each path that leaves the file, once.</summary>
    public List<string> Imports =>
        field ??= manifest.Sections is [var only]
            ? this[only].Imports
            : [.. manifest.Sections.SelectMany(section => this[section].Imports).Distinct()];

    public int NodeCount => _keyCount + manifest.Counts.Blocks;

    /// <summary>Made on first use. Two threads would make the same.</summary>
    public SectionGraph this[Section section] => _sections[section.Index] ??= new(this, section);

    public bool IsKey(int node) => node < _keyCount;

    public int NodeOf(Block block) => _keyCount + block.Index;

    /// <summary>Those of the keys and blocks, but for a root that only joins the sections: to visit that would be to visit all.</summary>
    public List<int> NodesOf(IEnumerable<Section> sections)
    {
        List<int> nodes = [];
        foreach (var section in sections)
        {
            if (section.Index == 0 && _sections.Length > 1)
                continue;
            for (var key = 0; key < section.Shape.Counts.Keys; key++)
                nodes.Add(section.Before.Keys + key);
            foreach (var block in section.Blocks)
                nodes.Add(NodeOf(block));
        }
        return nodes;
    }

    /// <summary>As <see cref="Edge.Target"/>, or <see cref="Nowhere"/>.</summary>
    public int TargetOf(Placeholder placeholder) => this[manifest.SectionOfPlaceholder(placeholder.Index)].TargetOf(placeholder);

    public ReadOnlySpan<Edge> EdgesOf(int node) =>
        IsKey(node)
            ? this[manifest.SectionOfKey(node)].EdgesOfKey(node)
            : this[manifest.SectionOfBlock(node - _keyCount)].EdgesOfBlock(node - _keyCount);

    /// <summary>Whether an absolute path leads into this file, whatever the others hold.</summary>
    public bool Owns(string path) =>
        !isAmbiguous
        && (
            !manifest.Dialect.KeysStartWithFileName
            || path.AsSpan(0, path.IndexOf('.') is var dot and >= 0 ? dot : path.Length).SequenceEqual(manifest.Name)
        );

    /// <summary>Whether no stored value can spare the key its load.</summary>
    public static bool AlwaysLoads(Key key) => key.Record is null || key.IsAlias;

    /// <summary>Whether no stored or loaded value can spare a key the default of <paramref name="leaf"/>, which it is or holds.</summary>
    public static bool AlwaysDefaults(Key key, Key leaf) => AlwaysLoads(key) && key.CoveringLoad?.Covers(leaf) != true;
}
