using System.Runtime.InteropServices;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>The part of a <see cref="FileGraph"/> for one section: the outgoing edges of its keys and blocks.</summary>
internal sealed class SectionGraph
{
    private readonly FileGraph _file;
    private readonly Section _section;
    private readonly int[] _targets;

    // The index of the first edge of each key, and then of each block. One more entry marks the end.
    private readonly int[] _firstEdge;
    private readonly List<Edge> _edges;

    public SectionGraph(FileGraph file, Section section)
    {
        _file = file;
        _section = section;
        _targets = new int[section.Placeholders.Length];
        FindTargets();
        _firstEdge = new int[section.Keys.Length + section.Blocks.Length + 1];
        _edges = new((2 * section.Keys.Length) + section.Placeholders.Length);
        AddEdges();
    }

    /// <summary>The distinct paths that lead into other files.</summary>
    public List<string> Imports { get; } = [];

    public int TargetOf(Placeholder placeholder) => _targets[placeholder.Index - _section.Before.Placeholders];

    public ReadOnlySpan<Edge> EdgesOfKey(int index) => EdgesAt(index - _section.Before.Keys);

    public ReadOnlySpan<Edge> EdgesOfBlock(int index) => EdgesAt(_section.Summary.Counts.Keys + index - _section.Before.Blocks);

    private ReadOnlySpan<Edge> EdgesAt(int localIndex) =>
        CollectionsMarshal.AsSpan(_edges)[_firstEdge[localIndex].._firstEdge[localIndex + 1]];

    private void FindTargets()
    {
        Dictionary<string, int> firstUses = [];
        for (var i = 0; i < _targets.Length; i++)
        {
            var placeholder = _section.Placeholders[i];
            if (placeholder.IsMalformed)
                _targets[i] = FileGraph.NoTarget;
            else if (placeholder.ShortLookup is { } lookup)
                _targets[i] = lookup.Key?.Index ?? FileGraph.NoTarget;
            else if (_file.Owns(placeholder.WrittenPath))
                _targets[i] = _file.Manifest.Find(placeholder.WrittenPath).Key?.Index ?? FileGraph.NoTarget;
            else if (firstUses.TryGetValue(placeholder.WrittenPath, out var first))
                _targets[i] = ~first;
            else
            {
                _targets[i] = ~(firstUses[placeholder.WrittenPath] = placeholder.Index);
                Imports.Add(placeholder.WrittenPath);
            }
        }
    }

    private void AddEdges()
    {
        // A block that no key uses gets no edges.
        var used = new Placeholder[]?[_section.Blocks.Length];
        var localIndex = 0;
        var firstBlock = _section.Before.Blocks;
        foreach (var key in _section.Keys)
        {
            _firstEdge[localIndex++] = _edges.Count;
            if (key is { Record: { } record, IsAlias: false } && (used[record.Block.Index - firstBlock] ??= record.Placeholders).Length > 0)
                _edges.Add(new(_file.NodeOf(record.Block), -1, DependencyKind.Store, IsHard: true));
            if (key.CoveringLoad is { IsComplete: true } load && (used[load.Index - firstBlock] = load.Placeholders).Length > 0)
                _edges.Add(
                    new(_file.NodeOf(load), -1, key.IsAlias ? DependencyKind.Alias : DependencyKind.Load, FileGraph.AlwaysLoads(key))
                );
            if (key.IsCollection)
                AddChildren(key);
            else
                AddDefaults(key);
        }
        foreach (var placeholders in used)
        {
            _firstEdge[localIndex++] = _edges.Count;
            // The dependency kind is on the edge from the key to the block, so these edges have none.
            Add(placeholders ?? [], default, isHard: true);
        }
        _firstEdge[localIndex] = _edges.Count;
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
            if (_section.Keys[index - _section.Before.Keys] is { Default.Placeholders: { Length: > 0 } placeholders } leaf)
                Add(placeholders, DependencyKind.Default, FileGraph.AlwaysDefaults(key, leaf));
        }
    }

    private void Add(Placeholder[] placeholders, DependencyKind kind, bool isHard)
    {
        foreach (var placeholder in placeholders)
        {
            if (TargetOf(placeholder) is var target and not FileGraph.NoTarget)
                _edges.Add(new(target, placeholder.Index, kind, isHard));
        }
    }
}
