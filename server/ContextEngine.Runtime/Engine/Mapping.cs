using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Applies a load's <c>map</c> or <c>pick</c> to a row, a response or a set of variables.</summary>
internal static class Mapping
{
    public static Value Apply(LoadMap map, Value row, Masker masker) => Build(map.Root, row, masker);

    /// <summary>Builds the result of a load with <c>many</c>.</summary>
    /// <exception cref="ClientException">The value is not a list, or is too long.</exception>
    public static Value ApplyToEach(Block load, Value list, Masker masker)
    {
        if (list.Kind != ValueKind.List)
            throw new ClientException(
                ClientFailure.BadData,
                $"The value is {TypeCheck.Describe(list)}, but `many` needs a list.",
                "Remove `many`. If the list is in a field, `pick` that field."
            );
        if (list.Items.Count > Limits.MaxListLength)
            throw new ClientException(
                ClientFailure.TooLarge,
                $"The result has more than {Limits.MaxListLength} rows, which is the limit for `many`.",
                "Load fewer rows, for example with a stricter `where` or a `LIMIT` in it."
            );
        return load.RowMap is { } map ? Value.List(list.Items.Select(row => Apply(map, row, masker))) : list;
    }

    private static Value Build(MapNode node, Value row, Masker masker)
    {
        if (node.Entry is { Source: var source })
        {
            var value = Pick(row, source) ?? Value.Null;
            return Secrets.IsSecretName(source) || Masker.IsSecretField(source[(source.LastIndexOf('.') + 1)..], value)
                ? masker.MarkWhole(value)
                : value;
        }
        var fields = new OrderedDictionary<string, Value>(node.Children.Count);
        foreach (var child in node.Children)
            fields[child.Name] = Build(child, row, masker);
        return Value.WrapFields(fields);
    }

    /// <summary>Finds a source in a row. A field whose name contains dots takes precedence over a nested field with the same path.</summary>
    public static Value? Pick(Value row, string source)
    {
        if (row[source] is { } field)
            return field;
        var dot = source.IndexOf('.');
        return dot > 0 && row[source[..dot]] is { } inner ? Pick(inner, source[(dot + 1)..]) : null;
    }
}
