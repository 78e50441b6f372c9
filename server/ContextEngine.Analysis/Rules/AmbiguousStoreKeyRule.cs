using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class AmbiguousStoreKeyRule : Rule
{
    public override string Code => "ambiguous-store-key";

    public override Severity Level => Severity.Warning;

    public override string Summary => "Two values in a store key have no separator, so different requests can get the same record.";

    public override string Explanation =>
        """
            With `${tenant}${user_id}`, tenant 11 with user 2 has the same store key as tenant 1 with user 12. Put a character between them
            that neither value can contain. The records under the old store keys are then no longer read.

            Constants, settings, booleans, dates and the base of a URL need no separator.
            """;

    public override string WrongExample =>
        """
            # request.yml
            tenant:
              _load: { client: InMemory, key: tenant }
            user_id:
              _load: { client: InMemory, key: user }
            owner: "${tenant}${user_id}"
            # app.yml
            cart:
              _store: { client: KVS, key: "cart:${request.owner}" }
            """;

    public override string RightExample =>
        """
            # request.yml
            tenant:
              _load: { client: InMemory, key: tenant }
            user_id:
              _load: { client: InMemory, key: user }
            owner: "${tenant}:${user_id}"
            # app.yml
            cart:
              _store: { client: KVS, key: "cart:${request.owner}" }
            """;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (FileStoreKeys.DeclaredBy(block) is not { } record || Vocabulary.ClientOf(record.Client) is not { IsShared: true })
                continue;
            var storeKey = (Template)record.StoreKey!.Value!;
            if (!MayLackSeparator(check, storeKey) || !check.CanReport(storeKey.Scalar.Span))
                continue;
            var (shape, variables) = StoreKeyMatches.PatternOf(check, record);
            var at = shape.IndexOf(
                TwoVariables,
                record.Client == ClientKind.Http ? Math.Min(1, shape.Length) : 0,
                StringComparison.Ordinal
            );
            if (
                at < 0
                || variables[Math.Min(shape[..at].Count(StoreKeyPattern.IsMarker), variables.Length)..] is not [var first, var second, ..]
            )
                continue;
            var separator = record.Client == ClientKind.Kvs ? ":" : "-";
            check.Report(
                storeKey.Scalar.Span,
                new(
                    $"Nothing separates {MessageText.Code(first)} from {MessageText.Code(second)} in this {StoreKeyNoun.Of(record.Client)}, "
                        + "so 11 with 2 gets the same record as 1 with 12.",
                    $"Put a character between them that neither can contain, such as `{separator}`."
                )
                {
                    Fixes = SeparatorFix(storeKey, first, second, separator),
                }
            );
        }
    }

    private static string TwoVariables => new(StoreKeyPattern.AnyText, 2);

    private static bool MayLackSeparator(FileCheck check, Template storeKey)
    {
        foreach (var placeholder in storeKey.Placeholders)
        {
            if (check.TargetOf(placeholder) is { HasAdjacentPlaceholders: true })
                return true;
        }
        return StoreKeyPattern.HasAdjacentPlaceholders(storeKey);
    }

    private static QuickFix[] SeparatorFix(Template storeKey, string first, string second, string separator)
    {
        foreach (var (left, right) in storeKey.Placeholders.Zip(storeKey.Placeholders.Skip(1)))
        {
            if (left.End == right.Start && left.Path == first && right.Path == second)
                return [new QuickFix.Replace($"Separate them with `{separator}`", new(left.Span.End, left.Span.End), separator)];
        }
        return [];
    }
}
