using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.ManifestTests.Saving;

/// <summary>Writes values as the YAML of a test file.</summary>
internal static partial class TestText
{
    private const int MaxFlowLength = 100;

    public static string Scalar(string text)
    {
        if (Plain().IsMatch(text) && CoreSchema.KindOf(text) == ScalarKind.Text)
            return text;
        var quoted = new StringBuilder("\"");
        foreach (var character in text)
        {
            if (character is '"' or '\\' or '\n')
                quoted.Append('\\').Append(character == '\n' ? 'n' : character);
            else if (char.IsControl(character) || character is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFD')
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            else
                quoted.Append(character);
        }
        return quoted.Append('"').ToString();
    }

    /// <summary>The lines of a list's item. Short values are written on one line.</summary>
    public static IEnumerable<string> Item(Value value, bool isBlock = false) =>
        !isBlock && OnOneLine(value) is { } flow ? [$"- {flow}"] : Block(value).Select((line, i) => (i == 0 ? "- " : "  ") + line);

    private static IEnumerable<string> Block(Value value) =>
        value.Kind == ValueKind.List ? value.Items.SelectMany(item => Item(item)) : value.Fields.SelectMany(Field);

    private static IEnumerable<string> Field(KeyValuePair<string, Value> field) =>
        (field.Key is not ("steps" or "given" or "loads") && OnOneLine(field.Value) is not null)
        || field.Value.Items.Count + field.Value.Fields.Count == 0
            ? [$"{Scalar(field.Key)}: {Flow(field.Value)}"]
            : Block(field.Value).Select(line => $"  {line}").Prepend($"{Scalar(field.Key)}:");

    private static string? OnOneLine(Value value) =>
        value.Depth == 0 || (value.Size <= MaxFlowLength && Flow(value).Length <= MaxFlowLength) ? Flow(value) : null;

    private static string Flow(Value value) =>
        value.Kind switch
        {
            ValueKind.Text => Scalar(value.Text!),
            ValueKind.List => $"[{string.Join(", ", value.Items.Select(Flow))}]",
            ValueKind.Map when value.Fields.Count > 0 =>
                $"{{ {string.Join(", ", value.Fields.Select(field => $"{Scalar(field.Key)}: {Flow(field.Value)}"))} }}",
            _ => value.ToString(),
        };

    [GeneratedRegex(@"\A[\p{L}_]([\w.@/() -]*[\w)])?\z")]
    private static partial Regex Plain();
}
