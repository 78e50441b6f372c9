using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Builds a map's object from a row, a reply or a set of variables.</summary>
internal static class Mapping
{
    public static Value Apply(LoadMap map, Value row, Masker masker) => Build(map.Root, row, masker);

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
        return Value.Own(fields);
    }

    private static Value? Pick(Value row, string source) =>
        row[source]
        ?? (source.IndexOf('.') is var dot and > 0 && row[source[..dot]] is { } inner ? Pick(inner, source[(dot + 1)..]) : null);
}
