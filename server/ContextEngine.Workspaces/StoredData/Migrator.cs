using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Language;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Stores;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Performs the steps of a diff, one batch of records at a time.</summary>
/// <param name="diff">The two sets and their migration plan.</param>
/// <param name="stores">The stores.</param>
/// <param name="throttle">The rate limit.</param>
/// <param name="backup">Where each change is saved first. Null for a dry run.</param>
internal sealed class Migrator(SetDiff diff, RecordStores stores, Throttle throttle, BackupWriter? backup)
{
    private const int MaxRounds = 20;

    /// <summary>The result of each step, in the order of the plan.</summary>
    public OrderedDictionary<MigrationStep, StepTally> Tallies { get; } =
        new(
            diff.Migration.SelectMany(entry => entry.Steps)
                .DistinctBy(step => step with { Keep = [] })
                .Select(step => KeyValuePair.Create(step, new StepTally()))
        );

    /// <summary>The number of old records that the cleanup removed, in whole or in part, after their values were copied.</summary>
    public long CleanedUp { get; private set; }

    /// <summary>The store keys whose old records stay despite the cleanup, because a load of the new set reads them.</summary>
    public List<NormalizedStoreKey> StillLoaded { get; } = [];

    /// <summary>Says which values of the profile limited the scans.</summary>
    public HashSet<string> Notes { get; } = [];

    /// <exception cref="ClientException">A store failed. The changes so far are in the backup, and another run continues.</exception>
    public async Task RunAsync(bool cleansUp)
    {
        var before = await ProfileValues.ReadAsync(diff.Before, stores.Profile);
        var after = await ProfileValues.ReadAsync(diff.After, stores.Profile);
        var patterns = diff.Before.AllPatterns().Select(before.ApplyTo).Union(diff.After.AllPatterns().Select(after.ApplyTo)).ToList();
        var loaded = diff.After.LoadPatterns().Select(pattern => after.ApplyTo(pattern).Shape).ToHashSet();
        foreach (var steps in Tallies.Keys.GroupBy(step => step.From))
        {
            var from = before.ApplyTo(steps.Key);
            // A step has a new store key only if the placeholders in it keep their values.
            var tallies = steps.ToDictionary(
                step => step with { From = from, To = step.To is null ? null : before.ApplyTo(step.To) },
                step => Tallies[step]
            );
            var skipReason = tallies
                .Keys.Select(step => step.To)
                .Prepend(from)
                .OfType<NormalizedStoreKey>()
                .Select(pattern => StoreKeyMatcher.SkipReasonFor(pattern, stores) ?? before.SkipReasonFor(pattern))
                .FirstOrDefault(found => found is not null);
            if (skipReason is not null)
            {
                foreach (var step in steps)
                    Tallies[step].SkipReason = skipReason;
                continue;
            }
            if (cleansUp && loaded.Contains(from.Shape))
                StillLoaded.Add(steps.Key);
            var plan = new StoreKeyPlan(
                from,
                [.. diff.Before.OwnersByShape[steps.Key.Shape]],
                [.. tallies.Keys],
                new(from, patterns),
                cleansUp && !loaded.Contains(from.Shape)
            );
            if (!plan.CleansUp && plan.Steps.TrueForAll(step => step.Kind is StepKind.DropField or StepKind.DeleteRecord))
                continue;
            Notes.UnionWith(before.NotesFor(steps.Key));
            await foreach (var batch in plan.Matcher.ScanAsync(stores, throttle))
                await MigrateAsync(plan, tallies, Array.ConvertAll(batch, found => new RecordMigration(plan, found, stores)));
            if (backup is not null && plan is { Copy: null, From.Client: ClientKind.Kvs } && plan.ByKind.Contains(StepKind.DropStale))
                await DeleteStaleCopiesAsync(plan, backup);
        }
    }

    private async Task MigrateAsync(StoreKeyPlan plan, Dictionary<MigrationStep, StepTally> tallies, RecordMigration[] batch)
    {
        var pending = batch;
        for (var round = 1; pending.Length > 0; round++)
        {
            var next = await Task.WhenAll(pending.Select(record => record.NextChangesAsync(isDryRun: backup is null)));
            var changes = pending.Zip(next).SelectMany(each => each.Second, (each, change) => (Owner: each.First, Change: change)).ToList();
            if (backup is null)
            {
                changes.ForEach(each => each.Owner.Confirm(each.Change));
                break;
            }
            if (round == MaxRounds)
            {
                changes.ForEach(each => each.Owner.LeaveAlone("The record keeps changing. Run the migration again."));
                break;
            }
            var results = await SaveAndApplyAsync(changes.ConvertAll(each => each.Change), backup);
            foreach (var ((owner, change), (isMade, error)) in changes.Zip(results))
            {
                if (isMade)
                    owner.Confirm(change);
                else if (error is not null)
                    owner.LeaveAlone(error);
            }
            var failed = changes.Zip(results).Where(each => each.Second.Error is not null).Select(each => each.First.Owner);
            pending = [.. changes.Select(each => each.Owner).Except(failed)];
        }
        foreach (var record in batch)
        {
            CleanedUp += record.IsCleanedUp ? 1 : 0;
            foreach (var (step, result) in record.Results)
                tallies[step].Add(result.Outcome, () => SampleOf(plan, step, record, result));
        }
    }

    // The engine would serve the dropped values again from the copies that it keeps for `stale`.
    private async Task DeleteStaleCopiesAsync(StoreKeyPlan plan, BackupWriter writer)
    {
        string[] pieces = [.. plan.From.Literals[..^1], plan.From.Literals[^1] + KvsKeys.StaleInfix, ""];
        await foreach (var page in stores.ScanAsync(ClientKind.Kvs, pieces))
        {
            var copies = page.Where(key => plan.Matcher.Match(RecordOf(key)) is not null)
                .Select(key => new RecordKey(ClientKind.Kvs, key))
                .ToList();
            var changes = copies
                .Zip(await Task.WhenAll(copies.Select(stores.ReadAsync)))
                .Where(each => each.Second is not null)
                .Select(each => new RecordChange(each.First, each.Second!.Bytes, null, DateTimeOffset.UtcNow + each.Second.Ttl)
                {
                    Shown = StoreKeyMatcher.Show(plan.From, RecordOf(each.First.Key)) + KvsKeys.StaleInfix,
                })
                .ToList();
            await SaveAndApplyAsync(changes, writer);
            await throttle.PauseAsync(plan.From.Shown, copies.Count);
        }

        static string RecordOf(string copy) => copy[..copy.LastIndexOf(KvsKeys.StaleInfix, StringComparison.Ordinal)];
    }

    private async Task<(bool IsMade, string? Error)[]> SaveAndApplyAsync(List<RecordChange> changes, BackupWriter writer)
    {
        var firstId = writer.Save(changes);
        var results = await Task.WhenAll(changes.Select(ApplyAsync));
        writer.Abandon(results.Index().Where(each => !each.Item.IsMade).Select(each => firstId + each.Index));
        return results;
    }

    private async Task<(bool IsMade, string? Error)> ApplyAsync(RecordChange change)
    {
        try
        {
            return (await stores.SwapAsync(change.Record, change.Before, change.After, change.ExpiresAt), null);
        }
        catch (ClientException error) when (RecordStores.IsOfOneRecord(error, change.Record.Client))
        {
            return (false, error.Message);
        }
    }

    private Sample SampleOf(StoreKeyPlan plan, MigrationStep step, RecordMigration record, StepResult result)
    {
        var (key, values) = (record.Found.Record.Key, record.Found.Values);
        // A key that is secret in either set is masked.
        var shown = StoreKeyMatcher.Show(plan.From, key);
        var destination =
            step.To is { } to && values is not null && StoreKeyMatcher.Render(to, plan.From, values) is { } rendered
                ? (Rendered: rendered, Shown: StoreKeyMatcher.Show(to, rendered))
                : default;
        if (destination.Rendered != destination.Shown && shown == key)
            shown = plan.From.Shown;
        else if (shown != key && destination.Rendered == destination.Shown && step.To?.Variables.Length > 0)
            destination.Shown = step.To.Shown;
        var masker = new Masker(reveal: false);
        var value = record.Original;
        foreach (var owner in value is null ? [] : plan.Owners)
            value = masker.Mark(value!, owner);
        var isNowSecret = diff.Changes.Exists(change => change.Kind == ChangeKind.Secret);
        return new(shown, destination.Shown, value is null || isNowSecret ? null : masker.Show(value).At(step.Field), result.Reason);
    }
}
