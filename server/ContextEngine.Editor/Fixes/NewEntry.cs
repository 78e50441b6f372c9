namespace ContextEngine.Editor.Fixes;

/// <summary>A YAML entry that a quick fix inserts, in either block or flow style.</summary>
/// <param name="Name">Its name, unquoted.</param>
/// <param name="Value">Its value as YAML that is valid in both styles, or empty for no value.</param>
/// <param name="Children">Nested entries, instead of a value.</param>
internal sealed record NewEntry(string Name, string Value = "", params NewEntry[] Children)
{
    /// <summary>The description to write above the entry. Flow style has no place for it.</summary>
    public string? Comment { get; init; }

    /// <summary>Builds a chain of entries, each nested in the previous one.</summary>
    public static NewEntry Nested(ReadOnlySpan<string> names) => names.Length == 1 ? new(names[0]) : new(names[0], "", Nested(names[1..]));

    public static string InFlow(IEnumerable<NewEntry> entries) =>
        string.Join(", ", entries.Select(entry => $"{YamlText.Name(entry.Name)}: {entry.FlowValue()}"));

    public IEnumerable<string> Lines(string step) =>
        [
            .. GeneratedKeys.CommentLines(Comment).Select(line => $"# {line}".TrimEnd()),
            $"{YamlText.Name(Name)}:{(Value is "" ? "" : " ")}{Value}",
            .. Children.SelectMany(child => child.Lines(step)).Select(line => step + line),
        ];

    private string FlowValue()
    {
        if (Children.Length > 0)
            return $"{{ {InFlow(Children)} }}";
        return Value is "" ? "null" : Value;
    }
}
