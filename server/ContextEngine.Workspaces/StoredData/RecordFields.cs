using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Reads and changes the fields of a record by their dotted paths. A null value is a missing field or record.</summary>
internal static class RecordFields
{
    public static Value? At(this Value? record, string path) => FieldPath.Split(path).Aggregate(record, (value, name) => value?[name]);

    /// <summary>Whether the field is a child in the key's record, or comes from its load. A load without a map provides any field.</summary>
    public static bool DeclaresField(this Key key, string name) =>
        key.Child(name) is { } child ? key.Record!.IsSame(child.Record) : new ValuePart(key, name).Origin is not null;

    /// <summary>Whether a field can be set without replacing a value on the way to it.</summary>
    public static bool HasRoomFor(this Value? record, string path)
    {
        foreach (var name in FieldPath.Split(path))
        {
            if (record is { Kind: not (ValueKind.Map or ValueKind.Null) })
                return false;
            record = record?[name];
        }
        return record is null;
    }

    public static Value With(this Value? record, string path, Value field)
    {
        if (path.Length == 0)
            return field;
        var names = path.Split('.', 2);
        return record.WithField(names[0], With(record?[names[0]], names.Length > 1 ? names[1] : "", field));
    }

    /// <summary>Removes a field except for the paths in <paramref name="keep"/>, and then each object that this left empty.</summary>
    public static Value? Without(this Value? record, string path, IReadOnlyList<string>? keep = null)
    {
        if (record.At(path) is null)
            return record;
        var rest = Remove(record!, path);
        foreach (var kept in keep ?? [])
            rest = record.At(kept) is { } value ? rest.With(kept, value) : rest;
        return rest;
    }

    private static Value? Remove(Value record, string path)
    {
        if (path.Length == 0)
            return null;
        var names = path.Split('.', 2);
        return record.WithField(names[0], Remove(record[names[0]]!, names.Length > 1 ? names[1] : "")) is { Fields.Count: > 0 } rest
            ? rest
            : null;
    }
}
