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
            if (!check.Files.MayShareStoreKey(record) || !check.CanReport(FileStoreKeys.SpanOf(record)))
                continue;
            var storeKey = FileStoreKeys.Render(record);
            var others = check
                .Files.RecordsWithSameHash(record)
                .Where(other => MayCompare(check, other.Owner.Manifest))
                .Where(other =>
                    other.Owner != record.Owner && FileStoreKeys.HaveSameClient(other, record) && FileStoreKeys.Render(other) == storeKey
                );
            Report(check, record, [.. others.Take(5)]);
        }
    }

    // Files reported as `ambiguous-file` are probably copies of each other, so they are not compared.
    private static bool MayCompare(FileCheck check, Manifest other) =>
        other == check.Manifest || (!check.Files.IsAmbiguous(other.Name) && !check.Files.IsAmbiguous(check.Manifest.Name));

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
