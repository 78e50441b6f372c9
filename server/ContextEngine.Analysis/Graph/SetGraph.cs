using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>A key or a block, by its file's place in the set and its own in the <see cref="FileGraph"/>.</summary>
internal readonly record struct Node(int File, int Index)
{
    public static Node None => new(-1, 0);

    public bool Exists => File >= 0;
}

/// <summary>The graphs of a set's files, joined as far as anyone asks. It is for one thread at a time.</summary>
internal sealed class SetGraph
{
    private static readonly Node NotYetFound = new(-2, 0);

    private readonly Dictionary<string, int> _byFileName;
    private readonly FileGraph?[] _files;
    private readonly Node[]?[] _imports;

    public SetGraph(ManifestSet set)
        : this(set, new(set.Manifests.Length), new FileGraph?[set.Manifests.Length])
    {
        for (var file = 0; file < FileCount; file++)
            _byFileName[set.Manifests[file].FileName] = file;
    }

    private SetGraph(ManifestSet set, Dictionary<string, int> byFileName, FileGraph?[] files)
    {
        Set = set;
        _byFileName = byFileName;
        _files = files;
        _imports = new Node[]?[files.Length];
    }

    public ManifestSet Set { get; }

    public int FileCount => _files.Length;

    public FileGraph this[int file] => _files[file] ??= new(Set.Manifests[file], Set.IsAmbiguous(Set.Manifests[file].Name));

    /// <summary>The graph of a set with the same file names. It shares the files that were not edited.</summary>
    public SetGraph After(List<int> edited, ManifestSet set)
    {
        FileGraph?[] files = [.. _files];
        foreach (var file in edited)
            files[file] = null;
        return new(set, _byFileName, files);
    }

    public int? FileNamed(string fileName) => _byFileName.TryGetValue(fileName, out var file) ? file : null;

    public int FileOf(Manifest manifest) => _byFileName[manifest.FileName];

    public Node NodeOf(Key key) => new(FileOf(key.Manifest), key.Index);

    /// <summary>Null for a block, and for no node.</summary>
    public Key? KeyAt(Node node) =>
        node.Exists && this[node.File] is var graph && graph.IsKey(node.Index) ? graph.Manifest.KeyAt(node.Index) : null;

    public ReadOnlySpan<Edge> EdgesOf(Node node) => this[node.File].EdgesOf(node.Index);

    /// <summary>The node that a target of a file's graph stands for.</summary>
    public Node Follow(int file, int target) =>
        target >= 0 ? new(file, target)
        : target == FileGraph.Nowhere ? Node.None
        : Import(file, ~target);

    public Node Follow(int file, Placeholder placeholder) => Follow(file, this[file].TargetOf(placeholder));

    /// <summary>A key's edges, with those through its blocks spelled out, in the order in which <c>get</c> follows them.</summary>
    public IEnumerable<Dependency> DependenciesOf(Key key)
    {
        var node = NodeOf(key);
        for (var i = 0; i < EdgesOf(node).Length; i++)
        {
            var edge = EdgesOf(node)[i];
            if (!edge.LeadsToBlock)
            {
                if (Spell(key, node.File, edge, edge) is { } direct)
                    yield return direct;
                continue;
            }
            var block = node with { Index = edge.Target };
            for (var j = 0; j < EdgesOf(block).Length; j++)
            {
                if (Spell(key, node.File, edge, EdgesOf(block)[j]) is { } throughBlock)
                    yield return throughBlock;
            }
        }
    }

    /// <summary>How a key needs a placeholder that leaves from a node of its file. Null unless that is the key or one of its blocks.</summary>
    public Dependency? StepThrough(Key key, Node source, Placeholder placeholder)
    {
        var target = KeyAt(Follow(source.File, placeholder))!;
        if (source.Index == key.Index)
            return new(key, target, DependencyKind.Default, placeholder, FileGraph.AlwaysDefaults(key, placeholder.WrittenOn));
        foreach (var edge in EdgesOf(source with { Index = key.Index }))
        {
            if (!edge.LeadsToBlock)
                break;
            if (edge.Target == source.Index)
                return new(key, target, edge.Kind, placeholder, edge.IsHard);
        }
        return null;
    }

    private Dependency? Spell(Key key, int file, Edge first, Edge last) =>
        KeyAt(Follow(file, last.Target)) is { } target
            ? new(key, target, first.Kind, last.Placeholder < 0 ? null : key.Manifest.PlaceholderAt(last.Placeholder), first.IsHard)
            : null;

    private Node Import(int file, int placeholder)
    {
        var manifest = Set.Manifests[file];
        if (_imports[file] is not { } nodes)
        {
            nodes = new Node[manifest.Counts.Placeholders];
            Array.Fill(nodes, NotYetFound);
            _imports[file] = nodes;
        }
        if (nodes[placeholder] == NotYetFound)
            nodes[placeholder] = Set.Find(manifest.PlaceholderAt(placeholder).Written).Key is { } key ? NodeOf(key) : Node.None;
        return nodes[placeholder];
    }
}
