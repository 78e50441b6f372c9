using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class UndeclaredEffectRule : Rule
{
    public override string Code => "undeclared-effect";

    public override Severity Level => Severity.Error;

    public override string Summary => "A key may access a resource that its effect comment does not allow.";

    public override string Explanation =>
        """
            An `# effect:` comment above a key lists everything that a `get` of it may access, including through its dependencies. At the
            top of a file, with an empty line below it, the comment applies to all the file's keys, and each effect is reported once. Remove
            the dependency that causes the effect, or add the effect to the comment. See [Contracts](contracts.md#effects) for the notation.
            """;

    public override string WrongExample =>
        """
            region:
              _load: { client: File, key: region.json }
            # effect: none
            title: "Shop in ${region}"
            """;

    public override string RightExample =>
        """
            region:
              _load: { client: File, key: region.json }
            # effect: file<region.json>
            title: "Shop in ${region}"
            """;

    public override void Check(FileCheck check)
    {
        // If a key violates both its own comment and the file's, its own comment is reported.
        foreach (var comment in check.EffectComments.Where(comment => comment.IsValid).OrderBy(comment => comment.Key.Parent is null))
        {
            var allowed = check.Graph.BoundOf(comment.Effects);
            if (comment.Key.Parent is null)
                CheckFile(check, comment, allowed);
            else if (check.CanReport(comment.Key.NameSpan) && allowed.UndeclaredIn(comment.Key) is [_, ..] undeclared)
                Report(check, comment, allowed, comment.Key, undeclared);
        }
    }

    // Each effect is reported on the first key whose own blocks cause it, else on the first that depends on it. Collections come last.
    private static void CheckFile(FileCheck check, EffectComment comment, AllowedEffects allowed)
    {
        var keys = check.Manifest.Keys.OrderBy(key => key.IsCollection).ToList();
        var keyByEffect = new Dictionary<Effect, Key>();
        foreach (var ownOnly in (bool[])[true, false])
        {
            foreach (var key in keys)
            {
                foreach (var effect in allowed.UndeclaredIn(key, ownOnly))
                    keyByEffect.TryAdd(effect, key);
            }
        }
        foreach (var effects in keyByEffect.GroupBy(pair => pair.Value, pair => pair.Key))
        {
            if (check.CanReport(FileCheck.SpanOf(effects.Key)))
                Report(check, comment, allowed, effects.Key, [.. effects.Order()]);
        }
    }

    private static string DescribeChain(Chain chain, Effect effect, Effect[] undeclared)
    {
        if (chain.Steps.Count == 0)
            return "";
        var subject = undeclared is [var only] && only == effect ? "It" : MessageText.Code($"{effect}");
        return $" {subject} comes from {MessageText.Arrows(chain.Steps)}{(chain.ReachedGoal ? "" : " → …")}.";
    }

    private static void Report(FileCheck check, EffectComment comment, AllowedEffects allowed, Key key, Effect[] undeclared)
    {
        var chain = FindCause(key) is not null
            ? new([], ReachedGoal: true)
            : Chain.Find(StepsTowardCause(key), StepsTowardCause, next => FindCause(next) is not null, maxSteps: 2 * Limits.MaxChainLength);
        var end = chain.Steps is [.., var last] ? last.To : key;
        var cause = chain.ReachedGoal ? FindCause(end) : null;
        var isForFile = comment.Key.Parent is null;
        var them = undeclared.Length == 1 ? "it" : "them";
        var chainText = DescribeChain(chain, cause?.Effect ?? undeclared[0], undeclared);
        List<RelatedLocation> related = [.. MessageText.RelatedLocations(check, chain.Steps)];
        if (cause is var (effect, block))
            related.Add(
                check.Related(
                    block.DeclaredOn.Manifest,
                    block.NameSpan,
                    $"This {MessageText.Describe(block)} causes {MessageText.Code($"{effect}")}."
                )
            );
        related.Add(check.Related(check.Manifest, comment.Lines[0].Span, "The effects are declared here."));
        check.Report(
            FileCheck.SpanOf(key),
            new(
                $"{MessageText.Code(key)} may access {MessageText.List(undeclared.Select(each => $"{each}"))}, "
                    + $"which {(isForFile ? "the file's" : "its")} effect comment does not allow.{chainText}",
                $"Remove the dependency that causes {them}, or add {them} to the comment."
            )
            {
                Related = [.. related],
                Fixes = [new QuickFix.DeclareEffects(comment.Lines[0].Span)],
            }
        );

        // With a file-level comment, the remaining effects are reported on other keys.
        bool IsReportedHere(Effect effect) => comment.Key.Parent is not null || undeclared.Contains(effect);

        IEnumerable<Dependency> StepsTowardCause(Key from) =>
            check.Graph.DependenciesOf(from).Where(step => Array.Exists(allowed.UndeclaredIn(step.To), IsReportedHere));

        FoundEffect? FindCause(Key at) =>
            check.Graph.OwnEffectsOf(at).FirstOrDefault(found => !allowed.Allows(found.Effect) && IsReportedHere(found.Effect));
    }
}
