using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.DocumentSymbols;

internal sealed record OutlineNode(Key Key, IReadOnlyList<OutlineNode> Children);

/// <summary>Builds the outline of a file: its keys, nested as they are written.</summary>
internal static class DocumentOutline
{
    public static List<OutlineNode> Of(Manifest manifest) => Under(manifest.Root);

    /// <summary>The label for a key. A blank name is quoted, because editors reject blank labels.</summary>
    public static string LabelOf(string name) =>
        CardText.OneLine(name) is var label && string.IsNullOrWhiteSpace(label) ? $"\"{label}\"" : label;

    /// <summary>A key's type and the clients of its own blocks, such as <c>map · KVS ← Db</c>. It never contains a value.</summary>
    public static string? DetailOf(Key key)
    {
        var store = key.Store?.DeclaredOn == key ? key.Store.ClientName : null;
        var load = key.Load is { ClientName: { } client } && key.Load.DeclaredOn == key ? $"← {client}" : null;
        var detail = Joined(" · ", key.Type, Joined(" ", store, load));
        return detail is null ? null : CardText.OneLine(detail);
    }

    private static string? Joined(string between, string? first, string? second) =>
        first is null || second is null ? first ?? second : first + between + second;

    private static List<OutlineNode> Under(Key key)
    {
        var nodes = new List<OutlineNode>();
        if (key.IsLeaf || WrittenEntries.MappingOf(key.Entry) is not { } mapping)
            return nodes;
        foreach (var entry in WrittenEntries.Of(key.Manifest.Syntax, mapping))
        {
            if (key.Child(entry.Name) is { } child)
                nodes.Add(new(child, Under(child)));
        }
        return nodes;
    }
}
