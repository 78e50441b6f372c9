using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>A field to write in a configuration.</summary>
/// <param name="Name">The unquoted name.</param>
/// <param name="Json">The value, indented as if the field were at the top level.</param>
/// <param name="Comment">A comment for the line above.</param>
internal sealed record JsonField(string Name, string Json, string? Comment = null)
{
    /// <summary>The fields of an object that can be merged into an existing one.</summary>
    public JsonField[]? Fields { get; private init; }

    /// <summary>The strings of a list that can be merged into an existing one.</summary>
    public string[]? Items { get; private init; }

    public bool IsEmpty => Fields is [] || Items is [];

    public static JsonField OfObject(string name, IEnumerable<JsonField> fields, string? comment = null)
    {
        JsonField[] all = [.. fields];
        return new(name, RenderObject(all), comment) { Fields = all };
    }

    public static JsonField OfList(string name, string[] items, string comment) => new(name, RenderList(items), comment) { Items = items };

    public static string RenderList(IEnumerable<string> items) => $"[{string.Join(", ", items.Select(ValueJson.Quote))}]";

    public static string RenderObject(IEnumerable<JsonField> fields) =>
        Render(fields) is { Length: > 0 } body ? $"{{\n  {body.Replace("\n", "\n  ")}\n}}" : "{}";

    public static string Render(IEnumerable<JsonField> fields) =>
        string.Join(
            ",\n",
            fields.Select(each => $"{(each.Comment is null ? "" : $"// {each.Comment}\n")}{ValueJson.Quote(each.Name)}: {each.Json}")
        );
}
