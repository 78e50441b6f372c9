using System.Text.Json;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Reads and changes the fields of a record by their dotted paths. A null value is a missing field or record.</summary>
internal static class Fields
{
    public static Value? At(this Value? record, string path) => FieldPath.Split(path).Aggregate(record, (value, name) => value?[name]);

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

    /// <summary>Converts a scalar to another type. Null if that would change what it says.</summary>
    public static Value? Convert(Value value, string type)
    {
        if (value.Kind == ValueKind.Null)
            return value;
        if (value.Text is not { } text)
            return null;
        return type switch
        {
            "string" => (Value)text,
            "boolean" when text is "true" or "1" => (Value)true,
            "boolean" when text is "false" or "0" => (Value)false,
            "float" => NumberOf(text),
            "integer" when NumberOf(text) is { } number => !text.AsSpan().ContainsAny(".eE") ? number : WholeNumberOf(text),
            _ => null,
        };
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

    // JSON has no leading zeros and no plus sign, so `01234` and `+15550100` are refused.
    private static Value? NumberOf(string text)
    {
        try
        {
            return Value.Parse(text) is { Kind: ValueKind.Number } number && number.Text == text ? number : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Value? WholeNumberOf(string text) =>
        text.Split('.') is [var whole, var fraction] && !fraction.AsSpan().ContainsAnyExcept('0') ? Value.OfNumber(whole) : null;
}
