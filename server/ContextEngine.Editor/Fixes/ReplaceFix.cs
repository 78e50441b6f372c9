using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Replaces a span of text, for example to correct a near miss, add a file prefix or fix a syntax error.</summary>
internal static class ReplaceFix
{
    public static Fix Of(Manifest manifest, QuickFix.Replace quickFix) =>
        Fix.Of(quickFix.Title, manifest, new(quickFix.Span, quickFix.NewText));
}
