namespace ContextEngine.Analysis.Checking;

/// <summary>
/// Removes the diagnostics of a file that only repeat another one. It runs after the rules, so a diagnostic is shown again when its
/// cause is turned off or ignored, and none is removed in favour of a less severe one. Where two places disagree and either may be the
/// wrong one, as with two equal store keys or a map target and its key, both keep their diagnostic.
/// </summary>
internal static class FollowOnDiagnostics
{
    /// <summary>For a code, the codes that explain it when they are reported on the same text.</summary>
    private static readonly Dictionary<string, string[]> Causes = new()
    {
        ["unindexed-where"] = ["ambiguous-row"],
        ["shared-store-key"] = ["missing-dollar", "branch-in-template"],
        ["not-portable"] = ["circular-placeholder"],
    };

    public static Diagnostic[] RemoveFrom(Diagnostic[] diagnostics)
    {
        var byCode = diagnostics.ToLookup(diagnostic => diagnostic.Code);
        return Array.FindAll(diagnostics, diagnostic => !CausesOf(diagnostic, byCode).Any(cause => cause.Severity >= diagnostic.Severity));
    }

    private static IEnumerable<Diagnostic> CausesOf(Diagnostic diagnostic, ILookup<string, Diagnostic> byCode)
    {
        if (diagnostic is { Code: "unknown-property", Fixes: [QuickFix.Replace rename] })
            return byCode["missing-config"].Where(cause => cause.Fixes is [var fix] && fix == rename);
        return Causes
            .GetValueOrDefault(diagnostic.Code, [])
            .SelectMany(code => byCode[code])
            .Where(cause => cause.Span.Start < diagnostic.Span.End && diagnostic.Span.Start < cause.Span.End);
    }
}
