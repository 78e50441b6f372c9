using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class StoreKeyOverlapRule : Rule
{
    public override string Code => "store-key-overlap";

    public override Severity Level => Severity.Warning;

    public override string Summary => "Two store keys differ only in their placeholders, so they are equal for some values.";

    public override string Explanation =>
        """
            `user:${user_id}` and `user:${org_id}` are both `user:1` for user 1 and organisation 1, and each key then reads and overwrites
            the other's record. Give each kind of record its own prefix.

            Two keys may share a store key on purpose, such as the signed-in user and the user being viewed. That is not reported if both
            load the same rows with the same `map`. Settings, such as environment variables, are assumed to differ from each other.
            """;

    public override string WrongExample =>
        """
            # request.yml
            user_id:
              _load: { client: InMemory, key: user }
            org_id:
              _load: { client: InMemory, key: org }
            # app.yml
            user:
              _store: { client: KVS, key: "user:${request.user_id}" }
            org:
              _store: { client: KVS, key: "user:${request.org_id}" }
            """;

    public override string RightExample =>
        """
            # request.yml
            user_id:
              _load: { client: InMemory, key: user }
            org_id:
              _load: { client: InMemory, key: org }
            # app.yml
            user:
              _store: { client: KVS, key: "user:${request.user_id}" }
            org:
              _store: { client: KVS, key: "org:${request.org_id}" }
            """;

    public override void Check(FileCheck check)
    {
        if (!check.Files.MayShareAnyStoreKey)
            return;
        foreach (var block in check.Blocks)
        {
            if (FileStoreKeys.DeclaredBy(block) is not { } record || !check.Files.MayShareStoreKey(record))
                continue;
            if (!check.CanReport(FileStoreKeys.SpanOf(record)))
                continue;
            var pattern = StoreKeyMatches.PatternOf(check, record);
            var content = StoreKeyMatches.ContentOf(check, record, pattern);
            foreach (var (other, otherPattern) in StoreKeyMatches.Of(check, record, pattern))
            {
                var (mine, theirs) = pattern.Variables.Zip(otherPattern.Variables).FirstOrDefault(pair => pair.First != pair.Second);
                if (mine is null || (content is not null && content == StoreKeyMatches.ContentOf(check, other, otherPattern)))
                    continue;
                Report(check, record, other, $"{MessageText.Code(mine)} equals {MessageText.Code(theirs)}");
                break;
            }
        }
    }

    private static void Report(FileCheck check, Record record, Record other, string condition)
    {
        var noun = StoreKeyNoun.Of(record.Client);
        var name = MessageText.Code(other.Owner);
        check.Report(
            FileStoreKeys.SpanOf(record),
            new(
                $"{MessageText.Code(record.Owner)} and {name} can have the same {noun}, as when {condition}. "
                    + "Each then reads and overwrites the other's record.",
                $"Give each {noun} its own prefix."
            )
            {
                Related = [check.Related(other.Owner.Manifest, FileStoreKeys.SpanOf(other), $"{name} is stored here.")],
            }
        );
    }
}
