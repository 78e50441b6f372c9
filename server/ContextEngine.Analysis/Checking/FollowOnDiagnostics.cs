namespace ContextEngine.Analysis.Checking;

/// <summary>
/// Removes the diagnostics of a file that only repeat another one. It runs after the rules, so a diagnostic is shown again when its
/// cause is turned off or ignored, and none is removed in favour of a less severe one.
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

    private static IEnumerable<Diagnostic> CausesOf(Diagnostic diagnostic, ILookup<string, Diagnostic> byCode) =>
        diagnostic switch
        {
            { Code: "unknown-property", Fixes: [QuickFix.Replace rename] } => byCode["missing-config"]
                .Where(cause => cause.Fixes is [var fix] && fix == rename),
            { Code: "unmapped-key", Fixes: [QuickFix.AddMapTarget { Key: var key }] } => byCode["undeclared-map-target"]
                .Where(cause => Suggests(cause, key)),
            // Of the records in one file that share a store key, the first is not reported, as with a duplicate key.
            { Code: "store-key-collision" or "store-key-overlap" } when !diagnostic.Related.Any(other => IsBefore(other, diagnostic)) =>
                byCode[diagnostic.Code].Where(later => later.Span.Start > diagnostic.Span.Start && RefersTo(later, diagnostic)),
            _ => Causes
                .GetValueOrDefault(diagnostic.Code, [])
                .SelectMany(code => byCode[code])
                .Where(cause => cause.Span.Start < diagnostic.Span.End && diagnostic.Span.Start < cause.Span.End),
        };

    /// <summary>Whether a misspelled map target was probably meant to be this key.</summary>
    private static bool Suggests(Diagnostic target, string key) =>
        target.Fixes is [QuickFix.Replace { NewText: var meant }, QuickFix.CreateKey { Path: var written }]
        && key == written[..(written.LastIndexOf('.') + 1)] + meant[(meant.LastIndexOf('.') + 1)..];

    private static bool IsBefore(RelatedLocation other, Diagnostic diagnostic) =>
        other.Location.Path == diagnostic.Location.Path && other.Location.Span.Start < diagnostic.Span.Start;

    private static bool RefersTo(Diagnostic from, Diagnostic to) => from.Related.Any(related => related.Location == to.Location);
}
