using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Databases;

/// <summary>Quick fixes that replace SQL inside a YAML value, and keep the YAML valid.</summary>
internal static class SqlFixes
{
    public static QuickFix[] Rename(SqlName name, string? text) =>
        text is null ? [] : [Replace($"Change to `{text}`", name.Scalar, name.Start, name.End, text)];

    public static QuickFix Replace(string title, YamlScalar scalar, int start, int end, string text)
    {
        var value = scalar.Value[..start] + text + scalar.Value[end..];
        var needsNoQuotes = text.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or ' ' or '=' or '<' or '>');
        var staysPlain =
            value is [var first, ..]
            && (char.IsLetterOrDigit(first) || first is '_' or '$' or '(')
            && CoreSchema.KindOf(value) == ScalarKind.Text;
        if (
            scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded
            || (needsNoQuotes && (scalar.Style != ScalarStyle.Plain || staysPlain))
        )
            return new QuickFix.Replace(title, scalar.SourceSpan(start, end), text);
        var quoted = value.Any(char.IsControl)
            ? $"\"{string.Concat(value.Select(letter => char.IsControl(letter) || letter is '"' or '\\' ? $"\\u{(int)letter:X4}" : $"{letter}"))}\""
            : SyntaxErrorHelpers.SingleQuote(value);
        return new QuickFix.Replace(title, scalar.Span, quoted);
    }
}
