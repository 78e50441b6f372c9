using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime;

/// <summary>Reads and replaces parts of values. Unchanged parts keep their instances, so callers can compare by reference.</summary>
internal static class ValueParts
{
    /// <summary>Extracts the value of <paramref name="key"/> from that of <paramref name="owner"/>, which is the key or an ancestor.</summary>
    public static Value? PartOf(this Value? whole, Key owner, Key key) =>
        key == owner ? whole : whole.PartOf(owner, key.Parent!)?[key.Name];

    /// <summary>Replaces a key's part in the value of <paramref name="owner"/>. A non-object on the path is replaced by an object.</summary>
    public static Value WithPart(this Value? whole, Key owner, Key key, Value part) =>
        key == owner ? part : whole.WithPart(owner, key.Parent!, whole.PartOf(owner, key.Parent!).WithField(key.Name, part));

    /// <summary>Copies an object with one field set, or removed if <paramref name="field"/> is null.</summary>
    public static Value WithField(this Value? whole, string name, Value? field)
    {
        var fields = whole.CopyFields();
        if (field is null)
            fields.Remove(name);
        else
            fields[name] = field;
        return Value.WrapFields(fields);
    }

    public static OrderedDictionary<string, Value> CopyFields(this Value? whole) => whole is null ? [] : new(whole.Fields);

    /// <summary>Converts each item of a list or field of an object. The name is null for a list item.</summary>
    public static Value Select(this Value whole, Func<string?, Value, Value> convert)
    {
        Value[]? items = null;
        for (var i = 0; i < whole.Items.Count; i++)
        {
            var converted = convert(null, whole.Items[i]);
            if (!ReferenceEquals(converted, whole.Items[i]))
                (items ??= [.. whole.Items])[i] = converted;
        }
        OrderedDictionary<string, Value>? fields = null;
        foreach (var (name, field) in whole.Fields)
        {
            var converted = convert(name, field);
            if (!ReferenceEquals(converted, field))
                (fields ??= whole.CopyFields())[name] = converted;
        }
        if (items is not null)
            return Value.List(items);
        return fields is null ? whole : Value.WrapFields(fields);
    }
}
