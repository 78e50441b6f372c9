using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>Indents entries that were written next to the block or map that they belong in.</summary>
internal static class IndentFix
{
    public static Fix Of(Manifest manifest, QuickFix.Indent quickFix)
    {
        var text = manifest.Text;
        var step = quickFix.Spaces is > 0 and var spaces ? new string(' ', spaces) : Layout.IndentStep(manifest);
        var first = text.LineOf(quickFix.Lines.Start);
        var edits = Enumerable
            .Range(first, text.LineOf(quickFix.Lines.End - 1) - first + 1)
            .Select(text.LineSpan)
            .Where(line => !text[line].IsWhiteSpace())
            .Select(line => new TextEdit(new(line.Start, line.Start), step));
        return new("Indent by one level", FileEdits.Of(manifest, edits));
    }
}
