using System.Text;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Evaluating;

/// <summary>Formats a value as readable JSON. Control characters are escaped, but other non-ASCII text is not.</summary>
internal static class ValueDisplay
{
    public static string Indented(Value value) => Append(new(), value, "\n").ToString();

    public static string OneLine(Value value, int maxLength) => Phrases.Shorten(Append(new(), value, null).ToString(), maxLength);

    private static StringBuilder Append(StringBuilder text, Value value, string? newLine)
    {
        if (value.Kind == ValueKind.Text)
            return AppendString(text, value.Text!);
        if (value.Kind is not (ValueKind.List or ValueKind.Map))
            return text.Append(value.Text ?? "null");

        var isList = value.Kind == ValueKind.List;
        var inner = newLine is null ? null : newLine + "  ";
        var count = 0;
        text.Append(isList ? '[' : '{');
        foreach (var item in value.Items)
            Append(Next(), item, inner);
        foreach (var (name, field) in value.Fields)
            Append(AppendString(Next(), name).Append(": "), field, inner);
        return text.Append(count > 0 ? newLine : null).Append(isList ? ']' : '}');

        StringBuilder Next() => count++ == 0 ? text.Append(inner) : text.Append(',').Append(inner ?? " ");
    }

    private static StringBuilder AppendString(StringBuilder text, string content)
    {
        text.Append('"');
        foreach (var character in content)
        {
            if (EscapeOf(character) is { } escape)
                text.Append(escape);
            else
                text.Append(character);
        }
        return text.Append('"');
    }

    private static string? EscapeOf(char character) =>
        character switch
        {
            '"' or '\\' => $"\\{character}",
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ when DisplayText.IsControl(character) => $"\\u{(int)character:x4}",
            _ => null,
        };
}
