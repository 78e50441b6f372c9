using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>Reports text in curly quotes, which usually comes from pasting out of a word processor.</summary>
internal static class CurlyQuoteCheck
{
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
        if (CurlyQuotes.Inside(node) is not { } text || !check.CanReport(node.Span))
            return;
        check.Report(
            node.Span,
            new(
                "Curly quotes are not YAML quotes, so they become part of the text.",
                "Use straight quotes. To keep the curly quotes, put straight quotes around them."
            )
            {
                Severity = Severity.Warning,
                Fixes = text.Contains('\n') ? [] : [new QuickFix.Replace("Use straight quotes", node.Span, SyntaxErrorHelpers.Quote(text))],
            }
        );
    }
}
