using ContextEngine.Analysis;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>Replaces a piece of text: the nearest name, a client's spelling, a file prefix, <c>$&lt;&gt;</c>, a repair of the syntax.</summary>
internal static class ReplaceFix
{
    public static Fix Of(Manifest manifest, Remedy.Replace remedy) => Fix.Of(remedy.Title, manifest, Quoting(manifest, new(remedy.Span, remedy.NewText)));

    /// <summary>The edit, with quotes around its scalar where it brings a placeholder's braces into flow style.</summary>
    public static TextEdit Quoting(Manifest manifest, TextEdit edit)
    {
        if (!edit.NewText.Contains("${", StringComparison.Ordinal) || edit.NewText[0] is '"' or '\'') return edit;
        if (WrittenEntries.ScalarAt(manifest.Syntax, edit.Span.Start) is not ({ Style: ScalarStyle.Plain, Span: var whole }, InFlow: true)) return edit;
        if (!whole.Contains(edit.Span)) return edit;
        var text = string.Concat(manifest.Text[new(whole.Start, edit.Span.Start)], edit.NewText, manifest.Text[new(edit.Span.End, whole.End)]);
        // The scalar may take several lines, whose breaks must stay breaks.
        return new(whole, $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"");
    }
}
