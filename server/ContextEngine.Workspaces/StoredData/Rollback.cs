using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Undoes the changes of a backup, newest first. It changes a record only if that is still as the migration left it.</summary>
internal sealed class Rollback(RecordStores stores, Throttle throttle, bool isDryRun)
{
    // The changes to one record are near each other in a backup, so a dry run needs to remember only the latest ones.
    private const int MaxRemembered = 2000;

    private readonly Dictionary<RecordKey, byte[]?> _simulated = [];
    private readonly Queue<RecordKey> _simulatedOrder = [];

    public StepTally Tally { get; } = new();

    /// <exception cref="ClientException">A store failed. Another run continues.</exception>
    public async Task RunAsync(BackupReader backup)
    {
        List<RecordChange> batch = [];
        HashSet<RecordKey> touched = [];
        foreach (var change in backup.NewestFirst())
        {
            // The changes of a batch run at the same time, so none may depend on another.
            if (
                batch.Count == throttle.BatchSize
                || touched.Contains(change.Record)
                || (change.Source is { } source && touched.Contains(source))
            )
            {
                await UndoAsync(batch);
                batch.Clear();
                touched.Clear();
            }
            batch.Add(change);
            touched.Add(change.Record);
        }
        await UndoAsync(batch);
    }

    private async Task UndoAsync(List<RecordChange> batch)
    {
        foreach (var (change, result) in batch.Zip(await Task.WhenAll(batch.Select(UndoAsync))))
        {
            Tally.Add(result.Outcome, () => new(change.Shown, null, null, result.Reason));
            if (!isDryRun || result != StepResult.Changed)
                continue;
            _simulated[change.Record] = change.Before;
            _simulatedOrder.Enqueue(change.Record);
            if (_simulatedOrder.Count > MaxRemembered)
                _simulated.Remove(_simulatedOrder.Dequeue());
        }
        await throttle.PauseAsync("the backup", batch.Count);
    }

    private async Task<StepResult> UndoAsync(RecordChange change)
    {
        var writtenSince = StepResult.LeftAlone("It was written since the migration.");
        try
        {
            var current = await ReadAsync(change.Record);
            if (RecordStores.AreEqual(current, change.Before) || (current is null && change.ExpiresAt <= DateTimeOffset.UtcNow))
                return StepResult.UpToDate;
            if (!RecordStores.AreEqual(current, change.After))
                return current is null ? StepResult.LeftAlone("It was deleted since the migration.") : writtenSince;
            if (change.Source is { } source && !await HasFieldsAsync(source, change.SourceFields))
                return StepResult.LeftAlone("The old record no longer has these values. If a cleanup removed them, roll that back first.");
            return isDryRun || await stores.SwapAsync(change.Record, change.After, change.Before, change.ExpiresAt)
                ? StepResult.Changed
                : writtenSince;
        }
        catch (ClientException error) when (RecordStores.IsOfOneRecord(error, change.Record.Client))
        {
            return StepResult.LeftAlone(error.Message);
        }
    }

    private async Task<bool> HasFieldsAsync(RecordKey record, string[] fields) =>
        await ReadAsync(record) is { } bytes
        && RecordStores.Decode(record.Client, bytes) is var value
        && Array.TrueForAll(fields, field => value.At(field) is not null);

    private async Task<byte[]?> ReadAsync(RecordKey record) =>
        _simulated.TryGetValue(record, out var bytes) ? bytes : (await stores.ReadAsync(record))?.Bytes;
}
