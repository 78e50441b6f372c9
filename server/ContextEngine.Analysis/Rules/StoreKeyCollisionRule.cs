using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class StoreKeyCollisionRule : Rule
{
    public override string Code => "store-key-collision";

    public override Severity Level => Severity.Warning;

    public override string Summary => "Two keys own records with the same client and store key.";

    public override string Explanation =>
        """
            Each key reads what the other wrote, and a `set` or `delete` of one destroys the other's value. Give each its own store key.
            To keep both in one record, declare the store on a common parent.

            Store keys are compared after expanding aliases and constants, and `./a.json` is the same file as `a.json`. `HTTP` stores with
            different headers are different records.
            """;

    public override string WrongExample =>
        """
            theme:
              _store: { client: KVS, key: preferences }
            font:
              _store: { client: KVS, key: preferences }
            """;

    public override string RightExample =>
        """
            preferences:
              _store: { client: KVS, key: preferences }
              theme:
              font:
            """;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (FileStoreKeys.DeclaredBy(block) is not { } record)
                continue;
            if (check.Dialect.LeavesOwnRecords)
                CompareWithLeaf(check, record);
            if (!check.Files.MayShareAnyStoreKey || !check.Files.MayShareStoreKey(record) || !check.CanReport(FileStoreKeys.SpanOf(record)))
                continue;
            var pattern = StoreKeyMatches.PatternOf(check, record);
            var others = StoreKeyMatches.Of(check, record, pattern).Where(other => other.Pattern == pattern);
            Report(check, record, [.. others.Select(other => other.Record).Take(5)]);
        }
    }

    // A leaf whose store has no `key` is stored under its own path, which may equal another record's store key.
    private static void CompareWithLeaf(FileCheck check, Record record)
    {
        if (record.StoreKey!.Value is not Template { Placeholders: [] } storeKey)
            return;
        if (
            check.Manifest.Find(storeKey.Scalar.Value).Key?.Record is not { StoreKey: null } leaf
            || !FileStoreKeys.HaveSameClient(leaf, record)
        )
            return;
        Report(check, record, [leaf]);
        Report(check, leaf, [record]);
    }

    private static void Report(FileCheck check, Record record, Record[] others)
    {
        if (others.Length == 0)
            return;
        var noun = StoreKeyNoun.Of(record.Client);
        check.Report(
            FileStoreKeys.SpanOf(record),
            new(
                $"{MessageText.Code(record.Owner)} uses the same {MessageText.Code(record.Block.ClientName!)} {noun} as "
                    + $"{MessageText.List(others.Select(other => other.Owner.Path))}, so each reads and overwrites the other's value.",
                $"Give each key its own {noun}, or declare one store on a common parent."
            )
            {
                Related = Array.ConvertAll(others, other =>
                    check.Related(other.Owner.Manifest, FileStoreKeys.SpanOf(other), $"{MessageText.Code(other.Owner)} is stored here.")
                ),
            }
        );
    }
}
