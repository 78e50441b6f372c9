using ContextEngine.Analysis.Contracts;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Workspaces.Tests.StoredData;

/// <summary>Migrates a store between two manifests, and keeps the backups.</summary>
internal sealed class Migrations(MemoryStore store) : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly RecordStores _stores = new(store, new MemoryStore());

    public List<string> Backups { get; } = [];

    public static SetDiff Diff(string before, string after) =>
        SetDiff.Of(new Fixture(before).Set, new Fixture(after).Set, new HashSet<string>());

    public async Task<Migrator> RunAsync(SetDiff diff, bool cleansUp = false, bool isDryRun = false)
    {
        if (!isDryRun)
            Backups.Add(_folder.PathOf($"{Backups.Count}.jsonl"));
        using var backup = isDryRun ? null : new BackupWriter(Backups[^1], new("", null, []));
        var migrator = new Migrator(diff, _stores, new(int.MaxValue), backup);
        await migrator.RunAsync(cleansUp);
        return migrator;
    }

    /// <summary>Returns the number of changes that were spared.</summary>
    public async Task<long> RollBackAsync(int backup, bool isDryRun = false)
    {
        using var reader = new BackupReader(File.OpenRead(Backups[backup]), "backup");
        var rollback = new Rollback(_stores, new(int.MaxValue), isDryRun);
        await rollback.RunAsync(reader);
        return rollback.Tally[StepOutcome.LeftAlone];
    }

    public void Dispose()
    {
        _stores.Dispose();
        _folder.Dispose();
    }
}
