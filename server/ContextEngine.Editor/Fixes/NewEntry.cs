namespace ContextEngine.Editor.Fixes;

/// <summary>An entry that a fix writes, in block or flow style as its place demands.</summary>
/// <param name="Name">Its name, unquoted.</param>
/// <param name="Value">Its value as YAML that reads the same in both styles, or empty for none.</param>
/// <param name="Children">The entries below it, in place of a value.</param>
internal sealed record NewEntry(string Name, string Value = "", params NewEntry[] Children)
{
    /// <summary>Names, each below the one before it.</summary>
    public static NewEntry Nested(ReadOnlySpan<string> names) => names.Length == 1 ? new(names[0]) : new(names[0], "", Nested(names[1..]));

    public static string InFlow(IEnumerable<NewEntry> entries) =>
        string.Join(
            ", ",
            entries.Select(entry =>
                $"{YamlText.Name(entry.Name)}: {(entry.Children.Length > 0 ? $"{{ {InFlow(entry.Children)} }}" : entry.Value is "" ? "null" : entry.Value)}"
            )
        );

    public IEnumerable<string> Lines(string step) =>
        [
            $"{YamlText.Name(Name)}:{(Value is "" ? "" : " ")}{Value}",
            .. Children.SelectMany(child => child.Lines(step)).Select(line => step + line),
        ];
}
