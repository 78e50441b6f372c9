using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>A key or a block, identified by its file's index in the set and its own index in the <see cref="FileGraph"/>.</summary>
internal readonly record struct Node(int File, int Index)
{
    public static Node None => new(-1, 0);

    public bool Exists => File >= 0;
}

/// <summary>The graphs of all files in a set. Edges between files are resolved on demand. It is not thread-safe.</summary>
internal sealed class SetGraph
{
    private static readonly Node Unresolved = new(-2, 0);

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

    /// <summary>The graph after an edit that added and removed no files. It reuses the graphs of the files that were not edited.</summary>
    public SetGraph AfterEdit(List<int> edited, ManifestSet set)
    {
        FileGraph?[] files = [.. _files];
        foreach (var file in edited)
            files[file] = null;
        return new(set, _byFileName, files);
    }

    /// <summary>A graph for another thread. It shares the graphs of the files, which are thread-safe.</summary>
    public SetGraph ForAnotherThread() => new(Set, _byFileName, _files);

    public int? FileNamed(string fileName) => _byFileName.TryGetValue(fileName, out var file) ? file : null;

    public int FileOf(Manifest manifest) => _byFileName[manifest.FileName];

    public Node NodeOf(Key key) => new(FileOf(key.Manifest), key.Index);

    /// <summary>The node's key, or null if the node is a block or <see cref="Node.None"/>.</summary>
    public Key? KeyAt(Node node) =>
        node.Exists && this[node.File] is var graph && graph.IsKey(node.Index) ? graph.Manifest.KeyAt(node.Index) : null;

    public ReadOnlySpan<Edge> EdgesOf(Node node) => this[node.File].EdgesOf(node.Index);

    /// <summary>Resolves an <see cref="Edge.Target"/> of the file's graph to a node.</summary>
    public Node Follow(int file, int target) =>
        target switch
        {
            >= 0 => new(file, target),
            FileGraph.NoTarget => Node.None,
            _ => Import(file, ~target),
        };

    public Node Follow(int file, Placeholder placeholder) => Follow(file, this[file].TargetOf(placeholder));

    /// <summary>A key's direct dependencies, including those through its blocks, in the order in which <c>get</c> resolves them.</summary>
    public IEnumerable<Dependency> DependenciesOf(Key key)
    {
        var node = NodeOf(key);
        for (var i = 0; i < EdgesOf(node).Length; i++)
        {
            var edge = EdgesOf(node)[i];
            if (!edge.LeadsToBlock)
            {
                if (ToDependency(key, node.File, edge, edge) is { } direct)
                    yield return direct;
                continue;
            }
            var block = node with { Index = edge.Target };
            for (var j = 0; j < EdgesOf(block).Length; j++)
            {
                if (ToDependency(key, node.File, edge, EdgesOf(block)[j]) is { } throughBlock)
                    yield return throughBlock;
            }
        }
    }

    /// <summary>The key's dependency through a placeholder of <paramref name="source"/>. Null unless that node is the key or one of its blocks.</summary>
    public Dependency? StepThrough(Key key, Node source, Placeholder placeholder)
    {
        var target = KeyAt(Follow(source.File, placeholder))!;
        if (source.Index == key.Index)
            return new(key, target, DependencyKind.Default, placeholder, FileGraph.AlwaysDefaults(key, placeholder.DeclaredOn));
        foreach (var edge in EdgesOf(source with { Index = key.Index }))
        {
            if (!edge.LeadsToBlock)
                break;
            if (edge.Target == source.Index)
                return new(key, target, edge.Kind, placeholder, edge.IsHard);
        }
        return null;
    }

    private Dependency? ToDependency(Key key, int file, Edge first, Edge last) =>
        KeyAt(Follow(file, last.Target)) is { } target
            ? new(key, target, first.Kind, last.Placeholder < 0 ? null : key.Manifest.PlaceholderAt(last.Placeholder), first.IsHard)
            : null;

    private Node Import(int file, int placeholder)
    {
        var manifest = Set.Manifests[file];
        if (_imports[file] is not { } nodes)
        {
            nodes = new Node[manifest.Counts.Placeholders];
            Array.Fill(nodes, Unresolved);
            _imports[file] = nodes;
        }
        if (nodes[placeholder] == Unresolved)
            nodes[placeholder] = Set.Find(manifest.PlaceholderAt(placeholder).WrittenPath).Key is { } key ? NodeOf(key) : Node.None;
        return nodes[placeholder];
    }
}
