using ContextEngine.Analysis;
using ContextEngine.Analysis.Rules;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Fixes;

/// <summary>Suppresses a diagnostic code on one line, by adding an ignore comment or extending an existing one.</summary>
internal static class IgnoreFix
{
    private const string Opening = "context-engine: ignore[";

    public static Fix? Of(Manifest manifest, Diagnostic diagnostic)
    {
        // Syntax errors cannot be ignored: the engine rejects a file that does not parse.
        if (RuleTable.Named(diagnostic.Code) is SyntaxRule)
            return null;
        // A multi-line string cannot contain a comment, so a comment on its first line applies to all of it.
        var start = WrittenEntries.ScalarAt(manifest.Syntax, diagnostic.Span.Start)?.Scalar.Span.Start ?? diagnostic.Span.Start;
        return EditFor(manifest, manifest.Text.LineOf(start), diagnostic.Code) is { } edit
            ? Fix.Of($"Ignore `{diagnostic.Code}` on this line", manifest, edit)
            : null;
    }

    private static TextEdit? EditFor(Manifest manifest, int lineNumber, string code)
    {
        var text = manifest.Text;
        var line = text.LineSpan(lineNumber);
        if (ListEnd(manifest, lineNumber) is { } here)
            return Insert(here, $", {code}");
        if (
            lineNumber > 0
            && text[text.LineSpan(lineNumber - 1)].TrimStart() is ['#', ..]
            && ListEnd(manifest, lineNumber - 1) is { } above
        )
            return Insert(above, $", {code}");
        if (!IsInsideText(manifest, line.End))
            return Insert(line.End, $"{(Lexical.IsBlank(text.Content, line.End - 1) ? "" : " ")}# {Opening}{code}]");
        var indent = new string(' ', Layout.IndentAt(text, line.End));
        return IsInsideText(manifest, line.Start) ? null : Insert(line.Start, $"{indent}# {Opening}{code}]{text.NewLine}");
    }

    /// <summary>The offset of the closing bracket of the ignore comment on a line, if there is one.</summary>
    private static int? ListEnd(Manifest manifest, int lineNumber)
    {
        var line = manifest.Text.LineSpan(lineNumber);
        var start = manifest.Text[line].IndexOf(Opening, StringComparison.Ordinal);
        if (start < 0 || !manifest.Syntax.Comments.Any(comment => comment.Touches(line.Start + start)))
            return null;
        return manifest.Text[line][start..].IndexOf(']') is var length and >= 0 ? line.Start + start + length : null;
    }

    /// <summary>Whether a comment at the offset would become part of a value.</summary>
    private static bool IsInsideText(Manifest manifest, int offset) =>
        WrittenEntries.ScalarAt(manifest.Syntax, offset)?.Scalar
            is { Style: not (ScalarStyle.Literal or ScalarStyle.Folded), Span: var span }
        && span.Start < offset
        && offset < span.End;

    private static TextEdit Insert(int offset, string text) => new(new TextSpan(offset, offset), text);
}
