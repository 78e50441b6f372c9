using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>The quotes of word processors and chat programs, which YAML takes for part of the text.</summary>
internal static class CurlyQuotes
{
    private const string Doubles = "“”„＂";
    private const string Singles = "‘’＇";

    /// <summary>What is between them, where one pair encloses all of a text that has no real quotes.</summary>
    public static string? Inside(YamlNode node) =>
        node is YamlScalar { Style: ScalarStyle.Plain, Value: [var first, .., var last] text }
        && (
            Doubles.Contains(first) ? Doubles
            : Singles.Contains(first) ? Singles
            : null
        )
            is { } quotes
        && quotes.Contains(last)
        && !text.AsSpan(1..^1).ContainsAny(quotes)
            ? text[1..^1]
            : null;

    public static void Check(FileCheck check, Expression? value)
    {
        if (value is ListExpression list)
        {
            foreach (var item in list.Items)
                Check(check, item);
        }
        else if (value is ObjectExpression map)
        {
            foreach (var field in map.Fields)
                Check(check, field.Value);
        }
        else if (value is not null)
        {
            Check(check, value.Node);
        }
    }

    public static void Check(FileCheck check, YamlNode node)
    {
        if (Inside(node) is not { } text || !check.Admits(node.Span))
            return;
        var quoted = text.AsSpan().ContainsAny('"', '\\') ? $"'{text.Replace("'", "''")}'" : $"\"{text}\"";
        check.Report(
            node.Span,
            new(
                "These quotes are curly, so YAML keeps them as part of the text.",
                "Use straight quotes. To keep the curly ones, put straight ones around them."
            )
            {
                Severity = Severity.Warning,
                Remedies = text.Contains('\n') ? [] : [new Remedy.Replace("Use straight quotes", node.Span, quoted)],
            }
        );
    }
}
