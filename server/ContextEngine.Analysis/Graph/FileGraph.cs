using System.Runtime.InteropServices;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>An edge of a <see cref="FileGraph"/>.</summary>
/// <param name="Target">A node of the file, or the complement of an index into its imports.</param>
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
internal sealed class FileGraph
{
    public const int Nowhere = int.MinValue;

    private readonly int[] _targets;
    private readonly int[] _firstEdge;
    private readonly List<Edge> _edges;

    public FileGraph(Manifest manifest, bool isAmbiguous)
    {
        Manifest = manifest;
        _targets = new int[manifest.Placeholders.Length];
        Imports = FindTargets(isAmbiguous);
        _firstEdge = new int[manifest.Keys.Length + manifest.Blocks.Length + 1];
        _edges = new((2 * manifest.Keys.Length) + manifest.Placeholders.Length);
        AddEdges();
    }

    public Manifest Manifest { get; }

    /// <summary>Each path that leaves the file, once.</summary>
    public List<string> Imports { get; }

    public int NodeCount => _firstEdge.Length - 1;

    public bool IsKey(int node) => node < Manifest.Keys.Length;

    public int NodeOf(Block block) => Manifest.Keys.Length + block.Index;

    public Block BlockAt(int node) => Manifest.Blocks[node - Manifest.Keys.Length];

    /// <summary>As <see cref="Edge.Target"/>, or <see cref="Nowhere"/>.</summary>
    public int TargetOf(Placeholder placeholder) => _targets[placeholder.Index];

    public ReadOnlySpan<Edge> EdgesOf(int node) => CollectionsMarshal.AsSpan(_edges)[_firstEdge[node].._firstEdge[node + 1]];

    /// <summary>Whether no stored value can spare the key its load.</summary>
    public static bool AlwaysLoads(Key key) => key.Record is null || key.IsAlias;

    /// <summary>Whether no stored or loaded value can spare a key the default of <paramref name="leaf"/>, which it is or holds.</summary>
    public static bool AlwaysDefaults(Key key, Key leaf) => AlwaysLoads(key) && key.CoveringLoad?.Covers(leaf) != true;

    private List<string> FindTargets(bool isAmbiguous)
    {
        var imports = new List<string>();
        var indexes = new Dictionary<string, int>();
        foreach (var placeholder in Manifest.Placeholders)
        {
            ref var target = ref _targets[placeholder.Index];
            if (placeholder.IsMalformed)
                target = Nowhere;
            else if (placeholder.ShortLookup is { } lookup)
                target = lookup.Key?.Index ?? Nowhere;
            else if (!isAmbiguous && StaysInFile(placeholder.Written))
                target = Manifest.Find(placeholder.Written).Key?.Index ?? Nowhere;
            else if (indexes.TryGetValue(placeholder.Written, out var import))
                target = ~import;
            else
            {
                target = ~(indexes[placeholder.Written] = imports.Count);
                imports.Add(placeholder.Written);
            }
        }
        return imports;
    }

    private bool StaysInFile(string path) =>
        !Manifest.Dialect.KeysStartWithFileName
        || path.AsSpan(0, path.IndexOf('.') is var dot and >= 0 ? dot : path.Length).SequenceEqual(Manifest.Name);

    private void AddEdges()
    {
        // A block that no key uses gets no edges.
        var used = new Placeholder[]?[Manifest.Blocks.Length];
        foreach (var key in Manifest.Keys)
        {
            _firstEdge[key.Index] = _edges.Count;
            if (key is { Record: { } record, IsAlias: false } && (used[record.Block.Index] ??= record.Placeholders).Length > 0)
                _edges.Add(new(NodeOf(record.Block), -1, DependencyKind.Store, IsHard: true));
            if (key.CoveringLoad is { IsComplete: true } load && (used[load.Index] = load.Placeholders).Length > 0)
                _edges.Add(new(NodeOf(load), -1, key.IsAlias ? DependencyKind.Alias : DependencyKind.Load, AlwaysLoads(key)));
            if (key.IsCollection)
                AddChildren(key);
            else
                AddDefaults(key);
        }
        foreach (var block in Manifest.Blocks)
        {
            _firstEdge[NodeOf(block)] = _edges.Count;
            // The edge that leads to the block says what it is for.
            if (used[block.Index] is { } placeholders)
                Add(placeholders, default, isHard: true);
        }
        _firstEdge[^1] = _edges.Count;
    }

    private void AddChildren(Key collection)
    {
        foreach (var child in collection.Children)
            _edges.Add(new(child.Index, -1, DependencyKind.Child, IsHard: true));
    }

    private void AddDefaults(Key key)
    {
        for (var index = key.Index; index < key.End; index++)
        {
            if (Manifest.Keys[index] is { Default.Placeholders: { Length: > 0 } placeholders } leaf)
                Add(placeholders, DependencyKind.Default, AlwaysDefaults(key, leaf));
        }
    }

    private void Add(Placeholder[] placeholders, DependencyKind kind, bool isHard)
    {
        foreach (var placeholder in placeholders)
        {
            if (TargetOf(placeholder) is var target and not Nowhere)
                _edges.Add(new(target, placeholder.Index, kind, isHard));
        }
    }
}
