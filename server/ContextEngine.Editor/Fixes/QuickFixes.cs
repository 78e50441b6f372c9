using ContextEngine.Analysis;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>Turns the quick fixes that a rule attaches to a diagnostic into edits. Each kind has its own class in this folder.</summary>
internal static class QuickFixes
{
    /// <summary>The fixes for a diagnostic. The most likely one is first, and the ignore comment last.</summary>
    public static List<Fix> For(ManifestSet set, Manifest manifest, Diagnostic diagnostic)
    {
        var fixes = diagnostic.Fixes.Select(quickFix => FixOf(set, manifest, diagnostic, quickFix)).OfType<Fix>().ToList();
        if (fixes.Count > 0)
            fixes[0] = fixes[0] with { IsPreferred = true };
        if (IgnoreFix.Of(manifest, diagnostic) is { } ignore)
            fixes.Add(ignore);
        return fixes;
    }

    /// <summary>The fixes that cannot change a file's meaning. If two overlap, the second is left for the next check.</summary>
    public static FileEdits Safe(Manifest manifest, IEnumerable<Diagnostic> diagnostics) =>
        FileEdits.Of(
            manifest,
            diagnostics
                .Select(diagnostic => diagnostic.Fixes.OfType<QuickFix.Replace>().FirstOrDefault(quickFix => quickFix.KeepsMeaning))
                .OfType<QuickFix.Replace>()
                .Select(quickFix => new TextEdit(quickFix.Span, quickFix.NewText))
        );

    private static Fix? FixOf(ManifestSet set, Manifest manifest, Diagnostic diagnostic, QuickFix quickFix) =>
        quickFix switch
        {
            QuickFix.Replace replace => ReplaceFix.Of(manifest, replace),
            QuickFix.AddProperties properties => AddPropertiesFix.Of(manifest, diagnostic, properties),
            QuickFix.AddMapTarget target => AddMapTargetFix.Of(set, target),
            QuickFix.Indent indent => IndentFix.Of(manifest, indent),
            QuickFix.CreateKey key => CreateKeyFix.Of(set, key),
            QuickFix.CreateFile file => CreateFileFix.Of(manifest, file),
            QuickFix.EndInheritance end => EndInheritanceFix.Of(set, end),
            QuickFix.TurnOn turnOn => TurnOnFix.Of(set, turnOn),
            QuickFix.AddWhere where => AddWhereFix.Of(set, where),
            QuickFix.ExtendStoreKey extend => ExtendStoreKeyFix.Of(manifest, diagnostic, extend),
            QuickFix.DeclareEffects effects => EffectActions.Extend(DependencyGraph.Of(set), manifest, effects.Comment),
            _ => null,
        };
}
