using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>One <c>target: source</c> of a map, or a <c>pick</c>.</summary>
internal sealed class MapEntry(YamlEntry entry, bool isPick = false)
{
    public YamlEntry Entry { get; } = entry;

    /// <summary>The target path, relative to the key that declares the map. Empty for a <c>pick</c>.</summary>
    public string Target => isPick ? "" : Entry.Name;

    /// <summary>The source column, variable or field. Empty if the source is missing or not a scalar.</summary>
    public string Source => Entry.Value is YamlScalar { IsNull: false } scalar ? scalar.Value : "";

    /// <summary>The source span of each segment of <see cref="Target"/>.</summary>
    public TextSpan[] SegmentSpans() => DottedName.SegmentSpans(Entry.Key, 0, Target);
}

/// <summary>A node in the object that a map builds: either a target or a parent of targets.</summary>
internal sealed class MapNode(string name)
{
    private const int MaxLinearSearch = 8;
    private static readonly List<MapNode> None = [];
    private Dictionary<string, MapNode>? _byName;

    public string Name { get; } = name;

    /// <summary>The entry whose target ends here.</summary>
    public MapEntry? Entry { get; set; }

    public List<MapNode> Children { get; private set; } = None;

    public MapNode? Child(string name)
    {
        if (_byName is not null)
            return _byName.GetValueOrDefault(name);
        foreach (var child in Children)
        {
            if (child.Name == name)
                return child;
        }
        return null;
    }

    public MapNode Add(string name)
    {
        var child = new MapNode(name);
        if (Children == None)
            Children = [];
        Children.Add(child);
        if (_byName is not null)
            _byName.Add(name, child);
        else if (Children.Count > MaxLinearSearch)
            _byName = Children.ToDictionary(node => node.Name);
        return child;
    }
}

/// <summary>A load's <c>map</c>, which builds an object for the key that declares it.</summary>
internal sealed class LoadMap(Key owner, MapEntry[] entries, MapNode root)
{
    public Key Owner { get; } = owner;

    public MapEntry[] Entries { get; } = entries;

    public MapNode Root { get; } = root;

    /// <summary>The distinct sources, in the order of the entries.</summary>
    public string[] Sources => field ??= [.. Entries.Select(entry => entry.Source).Distinct()];

    /// <summary>
    /// Finds the node for the owner or one of its descendants. A key under a target gets that target's node. Returns null if the map
    /// does not cover the key.
    /// </summary>
    public MapNode? NodeOf(Key key)
    {
        if (key == Owner)
            return Root;
        var above = key.Parent is null ? null : NodeOf(key.Parent);
        return above is { Entry: null } ? above.Child(key.Name) : above;
    }
}
