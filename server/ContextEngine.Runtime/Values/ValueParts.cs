using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime;

/// <summary>Reads and replaces the parts of values. What does not change stays the very same object.</summary>
internal static class ValueParts
{
    /// <summary>The part that belongs to <paramref name="key"/>, in the value of a key at or above it.</summary>
    public static Value? PartOf(this Value? whole, Key owner, Key key) =>
        key == owner ? whole : whole.PartOf(owner, key.Parent!)?[key.Name];

    /// <summary>The value of <paramref name="owner"/> with a key's part replaced. What is on the way and no object becomes one.</summary>
    public static Value WithPart(this Value? whole, Key owner, Key key, Value part) =>
        key == owner ? part : whole.WithPart(owner, key.Parent!, whole.PartOf(owner, key.Parent!).WithField(key.Name, part));

    /// <summary>An object with a field replaced or added, or with null removed.</summary>
    public static Value WithField(this Value? whole, string name, Value? field)
    {
        var fields = whole.CopyFields();
        if (field is null)
            fields.Remove(name);
        else
            fields[name] = field;
        return Value.Own(fields);
    }

    public static OrderedDictionary<string, Value> CopyFields(this Value? whole) => whole is null ? [] : new(whole.Fields);

    /// <summary>A list or object with each part converted. A list's items have no name.</summary>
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
        return items is not null ? Value.List(items)
            : fields is not null ? Value.Own(fields)
            : whole;
    }
}
