using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class NoSourceRule : Rule
{
    public override string Code => "no-source";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A leaf has no default, store or load, so it never has a value.";

    public override string Explanation =>
        """
            The leaf has no default, no store and no load that covers it. So `get` always misses, `set` returns false, and a placeholder
            that references it fails. If the application passes it as an input, list it under `inputs` in a profile.
            """;

    public override string WrongExample =>
        """
            nickname:
            """;

    public override string RightExample =>
        """
            nickname: anonymous
            """;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (!RequestInputs.HasNoSource(key) || check.Graph.IsProfileInput(key) || !check.CanReport(key.NameSpan))
                continue;
            if (!key.IsReachable || check.InvalidBlocks.MayHideSourceOf(key))
                continue;
            check.Report(
                key.NameSpan,
                key.Load is { Map: { } map } load
                    ? new(
                        $"{MessageText.Code(key)} is not in the `map` of {MessageText.Code(map.Owner)} and has no default or store, so it never has a value.",
                        $"Add {MessageText.Code(MessageText.TargetFor(key, map))} to that map, or give the key a default."
                    )
                    {
                        Related = [check.Related(check.Manifest, load[PropertyKind.Map]!.Entry.Key.Span, "The key is not in this map.")],
                        Fixes = [new QuickFix.AddMapTarget(key.Path)],
                    }
                    : new(
                        $"{MessageText.Code(key)} has no default, `{check.Dialect.LoadBlock}` or `{check.Dialect.StoreBlock}`, so it never has a value.",
                        HasCommentForValue(key)
                            ? "YAML reads the rest of this line as a comment. If it is the default, put it in quotes."
                            : "Add one of them. If each request provides the value, list the key under `inputs` in a profile of context-engine.json."
                    )
            );
        }
    }

    // Detects a value that YAML reads as a comment, such as `color: #fff`.
    private static bool HasCommentForValue(Key key) =>
        key.Manifest.Text.Content.AsSpan(key.NameSpan.End).TrimStart(": ") is ['#', var next, ..] && char.IsLetterOrDigit(next);
}
