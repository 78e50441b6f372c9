using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Where a loaded value comes from.</summary>
/// <param name="Load">The load.</param>
/// <param name="Source">The column, variable or field. Null if the value is an object that the map builds.</param>
/// <param name="Target">The full path of the map target that contains the value, or of the load's owner if it has no map.</param>
internal sealed record LoadOrigin(Block Load, string? Source, string Target);

/// <summary>A key's value, or a field inside it that is not declared as a key, such as a map target.</summary>
/// <param name="Key">The nearest declared key.</param>
/// <param name="Rest">The path from the key to the field. Empty for the key's own value.</param>
internal sealed record ValuePart(Key Key, string Rest = "")
{
    public string Path => FieldPath.Join(Key.Path, Rest);

    /// <summary>The path within the key's record.</summary>
    public string Field => FieldPath.Join(KeyParts.FieldOf(Key), Rest);

    /// <summary>Null if no load provides the value.</summary>
    public LoadOrigin? Origin
    {
        get
        {
            if (Key.CoveringLoad is not { } load)
                return null;
            var path = FieldPath.Relative(load.Owner.Path, Path);
            if (load.Map?.Root is not { } node)
                return new(load, FieldPath.Join(KeyParts.RowSourceOf(load), path), load.Owner.Path);
            foreach (var name in FieldPath.Split(path))
            {
                if (node.Entry is not null)
                    break;
                if (node.Child(name) is not { } child)
                    return null;
                node = child;
            }
            return node.Entry is { } entry
                ? new(load, entry.Source + path[entry.Target.Length..], FieldPath.Join(load.Owner.Path, entry.Target))
                : new(load, null, Path);
        }
    }

    /// <summary>The smallest parts of a key's value, without those of its children: the undeclared map targets, or else the leaf itself.</summary>
    public static IEnumerable<ValuePart> Of(Key key)
    {
        if (key.CoveringLoad is not { Map: { } map } || map.NodeOf(key) is not { Entry: null } node)
            return key.IsLeaf ? [new(key)] : [];
        return node
            .Children.Where(child => key.Child(child.Name) is null)
            .SelectMany(KeyParts.EntriesUnder)
            .Select(entry => new ValuePart(key, FieldPath.Relative(key.Path, FieldPath.Join(map.Owner.Path, entry.Target))));
    }

    /// <summary>The part at a path below a key. It descends only through children that are fields of the key's record.</summary>
    public static ValuePart InRecord(Key key, string path)
    {
        var names = FieldPath.Split(path);
        var depth = 0;
        for (; depth < names.Length && key.Child(names[depth]) is { } child && key.Record!.IsSame(KeyParts.RecordOf(child)); depth++)
            key = child;
        return new(key, string.Join('.', names[depth..]));
    }
}
