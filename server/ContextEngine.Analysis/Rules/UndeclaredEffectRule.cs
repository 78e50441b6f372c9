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

    public override string Wrong =>
        """
            region:
              _load: { client: File, key: region.json }
            # effect: none
            title: "Shop in ${region}"
            """;

    public override string Right =>
        """
            region:
              _load: { client: File, key: region.json }
            # effect: file<region.json>
            title: "Shop in ${region}"
            """;

    public override void Check(FileCheck check)
    {
        // If a key violates both its own comment and the file's, its own comment is reported.
        foreach (var comment in check.EffectComments.Where(comment => comment.IsSound).OrderBy(comment => comment.Key.Parent is null))
        {
            var bound = check.Graph.BoundOf(comment.Effects);
            if (comment.Key.Parent is null)
                CheckFile(check, comment, bound);
            else if (check.Admits(comment.Key.NameSpan) && bound.Beyond(comment.Key) is [_, ..] beyond)
                Report(check, comment, bound, comment.Key, beyond);
        }
    }

    // Each effect is reported on the first key whose own blocks cause it, else on the first that depends on it. Collections come last.
    private static void CheckFile(FileCheck check, EffectComment comment, EffectBound bound)
    {
        var keys = check.Manifest.Keys.OrderBy(key => key.IsCollection).ToList();
        var blamed = new Dictionary<Effect, Key>();
        foreach (var ownOnly in (bool[])[true, false])
        {
            foreach (var key in keys)
            {
                foreach (var effect in bound.Beyond(key, ownOnly))
                    blamed.TryAdd(effect, key);
            }
        }
        foreach (var effects in blamed.GroupBy(pair => pair.Value, pair => pair.Key))
        {
            if (check.Admits(FileCheck.SpanOf(effects.Key)))
                Report(check, comment, bound, effects.Key, [.. effects.Order()]);
        }
    }

    private static string DescribeWay(Chain chain, Effect effect, Effect[] beyond)
    {
        if (chain.Steps.Count == 0)
            return "";
        var subject = beyond is [var only] && only == effect ? "It" : Wording.Code($"{effect}");
        return $" {subject} comes from {Wording.Arrows(chain.Steps)}{(chain.Arrived ? "" : " → …")}.";
    }

    private static void Report(FileCheck check, EffectComment comment, EffectBound bound, Key key, Effect[] beyond)
    {
        var chain = Culprit(key) is not null
            ? new([], Arrived: true)
            : Chain.Find(Toward(key), Toward, next => Culprit(next) is not null, mostSteps: 2 * Limits.ChainLength);
        var end = chain.Steps is [.., var last] ? last.To : key;
        var culprit = chain.Arrived ? Culprit(end) : null;
        var isForFile = comment.Key.Parent is null;
        var them = beyond.Length == 1 ? "it" : "them";
        var way = DescribeWay(chain, culprit?.Effect ?? beyond[0], beyond);
        List<RelatedPlace> related = [.. Wording.Links(check, chain.Steps)];
        if (culprit is var (effect, block))
            related.Add(
                check.Related(block.DeclaredOn.Manifest, block.NameSpan, $"This {Wording.Describe(block)} causes {Wording.Code($"{effect}")}.")
            );
        related.Add(check.Related(check.Manifest, comment.Lines[0].Span, "The effects are declared here."));
        check.Report(
            FileCheck.SpanOf(key),
            new(
                $"{Wording.Code(key)} may access {Wording.List(beyond.Select(each => $"{each}"))}, "
                    + $"which {(isForFile ? "the file's" : "its")} effect comment does not allow.{way}",
                $"Remove the dependency that causes {them}, or add {them} to the comment."
            )
            {
                Related = [.. related],
                Remedies = [new Remedy.DeclareEffects(comment.Lines[0].Span)],
            }
        );

        // With a file-level comment, the remaining effects are reported on other keys.
        bool IsMeant(Effect effect) => comment.Key.Parent is not null || beyond.Contains(effect);

        IEnumerable<Dependency> Toward(Key from) => check.Graph.DependenciesOf(from).Where(step => Array.Exists(bound.Beyond(step.To), IsMeant));

        FoundEffect? Culprit(Key at) =>
            check.Graph.OwnEffectsOf(at).FirstOrDefault(found => !bound.Allows(found.Effect) && IsMeant(found.Effect));
    }
}
