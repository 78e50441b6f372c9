using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Validation;

/// <summary>Checks values against the conversions and constraints of a key and its descendants. It returns the first violation.</summary>
internal static class ValueCheck
{
    /// <summary>Checks a value from a store, as <c>get</c> would once it is converted. A part that a load or a default can supply may be missing.</summary>
    public static Violation? OfStored(Key key, Value? value) =>
        Find(key, value is null ? null : ValueConverter.Convert(key, value), (part, found) =>
            part.Default is not null || (found is null && HasOtherSource(part, key))
        );

    /// <summary>Checks the converted result of a <c>get</c>. That of a branch lacks the children with a load or a record of their own.</summary>
    public static Violation? OfResolved(Key key, Value? value) =>
        key.IsCollection // Each child was checked when it was resolved.
            ? FindOwn(key, value)
            : Find(key, value, (part, found) =>
                found is null
                && part != key
                && ((part.CoveringLoad ?? key.CoveringLoad) != key.CoveringLoad || IsStoredElsewhere(part, key))
            );

    /// <summary>Checks the converted value of a <c>set</c>. It may leave out a required child that gets its value elsewhere.</summary>
    public static Violation? OfSet(Key key, Value value) =>
        Find(key, value, (part, found) => found is null && (part.Default is not null || HasOtherSource(part, key)));

    /// <summary>Checks a converted input. The children that it leaves out are resolved as usual.</summary>
    public static Violation? OfInput(Key key, Value value) => Find(key, value, (_, found) => found is null);

    /// <summary>Checks the converted parts of a load's result that are about to be written through.</summary>
    public static Violation? OfLoaded(Key key, Value value, Block load, Record record) =>
        Find(key, value, (part, _) => part.Default is not null || part.CoveringLoad != load || !record.IsSame(part.Record));

    private static bool HasOtherSource(Key part, Key key) => part.CoveringLoad is not null || IsStoredElsewhere(part, key);

    private static bool IsStoredElsewhere(Key part, Key key) => part.Record?.IsSame(key.Record) == false;

    private static Violation? Find(Key key, Value? value, Func<Key, Value?, bool> mayBeEmpty)
    {
        if (!key.HasValueRules)
            return null;
        if (value is null or { Kind: ValueKind.Null })
            return mayBeEmpty(key, value) ? null : FindOwn(key, value);
        var violation = FindOwn(key, value);
        for (var i = 0; violation is null && i < key.Children.Length; i++)
            violation = Find(key.Children[i], value[key.Children[i].Name], mayBeEmpty);
        return violation;
    }

    private static Violation? FindOwn(Key key, Value? value)
    {
        if (key.Rules is not { } rules)
            return null;
        if (value is null or { Kind: ValueKind.Null })
            return rules.IsRequired ? new(key, rules.Missing, value) : null;
        if (rules.ConvertTo is { } type && ValueConverter.To(type, value) is null)
            return new(key, rules.NotConvertible, value);
        if (value.Kind != ValueKind.List)
            return rules.CheckSingle(value.Text) is { } broken ? new(key, broken, value) : null;
        for (var i = 0; i < value.Items.Count; i++)
        {
            if (rules.CheckElement(value.Items[i].Text) is { } broken)
                return new(key, broken, value) { Element = i };
        }
        return rules.CheckCount(value.Items.Count) is { } count ? new(key, count, value) : null;
    }
}
