using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Language;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Validation;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>
/// Migrates one record. Each call of <see cref="NextChangesAsync"/> reads the stores afresh and returns what is left to do, so the same
/// code makes the changes, retries one that lost a race, verifies the result, and resumes after a kill.
/// </summary>
internal sealed class RecordMigration(StoreKeyPlan plan, FoundRecord found, RecordStores stores)
{
    private const string Ambiguous = "The store key can be read in two ways.";
    private const string Occupied = "The destination already has another value, which was kept.";

    private readonly Dictionary<RecordKey, (byte[] Bytes, byte[] Source)> _written = [];
    private readonly HashSet<MigrationStep> _planned = [];
    private readonly Dictionary<RecordKey, List<MigrationStep>> _stepsOf = [];
    private byte[] _source = [];

    public FoundRecord Found => found;

    /// <summary>The record's value when it was first read. Null if it does not exist or cannot be parsed.</summary>
    public Value? Original { get; private set; }

    /// <summary>The result of each step that applies to this record.</summary>
    public Dictionary<MigrationStep, StepResult> Results { get; } = [];

    /// <summary>Whether the old record or its old fields are removed.</summary>
    public bool IsCleanedUp { get; private set; }

    /// <summary>The changes to make next, or none if the record is done. Values are removed only after their copies were read back.</summary>
    public async Task<List<RecordChange>> NextChangesAsync(bool isDryRun)
    {
        _planned.Clear();
        _stepsOf.Clear();
        try
        {
            if (await stores.ReadAsync(found.Record) is not { } raw)
                return [];
            if (found.Values is null)
                return LeaveAlone(Ambiguous);
            var value = RecordStores.Decode(found.Record.Client, _source = raw.Bytes);
            if (plan.ReasonToSpare(found.Values, value) is { } reason)
                return LeaveAlone(reason);
            Original ??= value;
            var expiresAt = DateTimeOffset.UtcNow + raw.Ttl;
            foreach (var step in plan.ByKind[StepKind.Manual].Where(step => value.At(step.Field) is not null))
                Results[step] = ResultOfManual(step, value.At(step.Field)!);
            var copies = plan.Copy is { } copy ? await CopyAsync(copy, value, expiresAt) : await MoveFieldsAsync(value, expiresAt);
            if (copies.Count > 0 && !isDryRun)
                return copies;
            var edited = plan.Copy is null ? EditInPlace(value) : value;
            var rest = plan.CleansUp && (_planned.Count == 0 || isDryRun) ? CleanUp(edited) : edited;
            if (value.Equals(rest))
                return copies;
            _stepsOf[found.Record] = [.. _planned];
            return
            [
                .. copies,
                new(found.Record, raw.Bytes, rest is null ? null : stores.Encode(found.Record.Client, rest), expiresAt)
                {
                    Shown = StoreKeyMatcher.Show(plan.From, found.Record.Key),
                },
            ];
        }
        catch (ClientException error) when (error.Failure is ClientFailure.BadData or ClientFailure.TooLarge || !plan.Steps.Exists(UsesKvs))
        {
            return LeaveAlone(error.Message);
        }
    }

    /// <summary>Notes that a change was made, or in a dry run would be.</summary>
    public void Confirm(RecordChange change)
    {
        if (change.Record != found.Record)
            _written[change.Record] = (change.After!, _source);
        foreach (var step in _stepsOf[change.Record].Where(step => Results.GetValueOrDefault(step)?.Outcome != StepOutcome.LeftAlone))
            Results[step] = StepResult.Changed;
    }

    /// <summary>Gives up on the record, in every step that has not changed it.</summary>
    public List<RecordChange> LeaveAlone(string reason)
    {
        IsCleanedUp = false;
        foreach (var step in plan.Steps.Where(step => Results.GetValueOrDefault(step) != StepResult.Changed || _planned.Contains(step)))
            Results[step] = StepResult.LeftAlone(reason);
        return [];
    }

    private static StepResult ResultOfManual(MigrationStep step, Value value)
    {
        if (step.CheckedAs is not { } key)
            return StepResult.LeftAlone("This step is manual.");
        return ValueCheck.OfStored(key, value) is { } violation
            ? StepResult.LeftAlone($"`{violation.Key.Path}` must {violation.Rule.Expectation}.")
            : StepResult.UpToDate;
    }

    private static bool UsesKvs(MigrationStep step) => step.From.Client == ClientKind.Kvs || step.To?.Client == ClientKind.Kvs;

    private async Task<List<RecordChange>> CopyAsync(MigrationStep copy, Value value, DateTimeOffset? expiresAt)
    {
        var edited = ConvertFields(value, _ => true);
        if (Results.Any(result => result.Key.Kind == StepKind.ConvertType && result.Value.Outcome == StepOutcome.LeftAlone))
            return Fail(copy, "A value cannot be converted.");
        foreach (var step in plan.Steps.Where(step => step.Kind is StepKind.DropStale or StepKind.DropField))
            edited = Track(step, edited, edited.Without(step.Field, step.Keep));
        foreach (var step in plan.ByKind[StepKind.RenameField].Where(step => edited.At(step.Field) is not null))
        {
            if (!edited.HasRoomFor(step.NewField))
                return Fail(copy, Occupied);
            edited = Track(step, edited, edited.Without(step.Field).With(step.NewField, edited.At(step.Field)!));
        }
        if (edited is null)
        {
            // Every field was dropped, so there is no copy for the cleanup to wait for.
            _planned.Clear();
            MarkUpToDate(copy);
            return [];
        }
        _planned.Add(copy);
        var steps = _planned.ToList();
        _planned.Clear();
        var isAsIs = edited.Equals(value) && copy.To!.Client == found.Record.Client;
        return await WriteAsync(copy.To!, steps, expiresAt, [""], (current, isOurs) =>
        {
            if (current is null || isOurs)
                return isAsIs ? _source : stores.Encode(copy.To!.Client, edited);
            // Loads may have added fields to the copy since.
            if (Contains(current, stores.AsStored(copy.To!.Client, edited)) || Contains(current, edited))
                steps.ForEach(MarkUpToDate);
            else
                Fail(copy, Occupied);
            return null;
        });
    }

    private async Task<List<RecordChange>> MoveFieldsAsync(Value value, DateTimeOffset? expiresAt)
    {
        List<RecordChange> changes = [];
        var converted = ConvertFields(value, IsMoved);
        var conversions = _planned.ToList();
        _planned.Clear();
        foreach (
            var moves in plan.ByKind[StepKind.MoveField]
                .Where(step => converted.At(step.Field) is not null && IsConverted(step))
                .GroupBy(step => step.To!)
        )
        {
            if (!moves.First().Expires && await ExpiresSoonerAsync(moves.Key, expiresAt))
            {
                foreach (var step in moves)
                    Fail(step, "The destination still has a TTL, so the value would expire with it.");
                continue;
            }
            List<MigrationStep> steps = [.. moves, .. conversions.Where(step => moves.Any(move => move.Field == step.Field))];
            changes.AddRange(
                await WriteAsync(
                    moves.Key,
                    steps,
                    moves.First().Expires ? expiresAt : null,
                    [.. moves.Select(step => step.Field)],
                    AddFields
                )
            );

            byte[]? AddFields(Value? current, bool isOurs)
            {
                var record = current;
                foreach (var step in moves)
                {
                    var field = stores.AsStored(moves.Key.Client, converted.At(step.Field)!);
                    if (field.Equals(record.At(step.NewField)))
                        MarkUpToDate(step);
                    else if (record.HasRoomFor(step.NewField) || (isOurs && Results.GetValueOrDefault(step) == StepResult.Changed))
                        record = record.With(step.NewField, field);
                    else
                        Fail(step, Occupied);
                }
                return ReferenceEquals(record, current) ? null : stores.Encode(moves.Key.Client, record!);
            }
        }
        return changes;
    }

    // A record keeps the TTL that the old release gave it, even if the new set declares none.
    private async Task<bool> ExpiresSoonerAsync(NormalizedStoreKey to, DateTimeOffset? expiresAt) =>
        to.Client == ClientKind.Kvs
        && await stores.ReadAsync(new(to.Client, StoreKeyMatcher.Render(to, plan.From, found.Values!)!)) is { Ttl: { } ttl }
        && (expiresAt is null || DateTimeOffset.UtcNow + ttl < expiresAt);

    /// <summary>Plans a write to a destination. The callback gets its value, and whether that is still what this run wrote there.</summary>
    private async Task<List<RecordChange>> WriteAsync(
        NormalizedStoreKey to,
        List<MigrationStep> steps,
        DateTimeOffset? expiresAt,
        string[] fields,
        Func<Value?, bool, byte[]?> change
    )
    {
        if (StoreKeyMatcher.Render(to, plan.From, found.Values!) is not { } key)
            return FailAll("A value in the store key cannot be part of a file path.");
        // Otherwise the next scan would take the copy for an old record.
        if (to.Client == plan.From.Client && plan.Matcher.Match(key) is not null)
            return FailAll("The new store key of this record also matches the old pattern.");
        var destination = new RecordKey(to.Client, key);
        var current = await stores.ReadAsync(destination);
        var hasWritten = _written.TryGetValue(destination, out var written);
        if (hasWritten && current is null)
            return expiresAt < DateTimeOffset.UtcNow.AddSeconds(1)
                ? []
                : FailAll("The copy was deleted or evicted right after it was written.");
        // Whoever has changed the copy since had the migrated value.
        var isOurs = hasWritten && RecordStores.AreEqual(current!.Bytes, written.Bytes);
        if (hasWritten && RecordStores.AreEqual(written.Source, _source))
            return [];
        var bytes = change(current is null ? null : RecordStores.Decode(to.Client, current.Bytes), isOurs);
        if (bytes is null || RecordStores.AreEqual(bytes, current?.Bytes))
            return [];
        _stepsOf[destination] = steps;
        return
        [
            new(destination, current?.Bytes, bytes, current is null ? expiresAt : DateTimeOffset.UtcNow + current.Ttl)
            {
                Shown =
                    plan.From.Setting.Keys.Any(variable => variable.IsSecret) && !to.Setting.Keys.Any(variable => variable.IsSecret)
                        ? to.Shown
                        : StoreKeyMatcher.Show(to, key),
                Source = found.Record,
                SourceFields = fields,
            },
        ];

        List<RecordChange> FailAll(string reason) => [.. steps.SelectMany(step => Fail(step, reason))];
    }

    private Value? EditInPlace(Value value)
    {
        var renamed = ConvertFields(value, step => plan.ByKind[StepKind.RenameField].Any(rename => rename.Field == step.Field));
        _planned.Clear();
        var edited = ConvertFields(value, step =>
            !IsMoved(step)
            && !plan.Steps.Exists(other => other.Kind is StepKind.Manual or StepKind.RenameField && other.Field == step.Field)
        );
        // A busy record is loaded again at once, so its stale fields are dropped only once.
        foreach (var step in plan.ByKind[StepKind.DropStale].Where(step => Results.GetValueOrDefault(step) != StepResult.Changed))
            edited = Track(step, edited, edited.Without(step.Field, step.Keep));
        foreach (var step in plan.ByKind[StepKind.RenameField].Where(step => value.At(step.Field) is not null && IsConverted(step)))
        {
            var field = stores.AsStored(found.Record.Client, renamed.At(step.Field)!);
            if (edited.HasRoomFor(step.NewField))
                edited = Track(step, edited, edited.With(step.NewField, field));
            else if (field.Equals(edited.At(step.NewField)) || renamed.At(step.Field)!.Equals(edited.At(step.NewField)))
                MarkUpToDate(step);
            else
                Fail(step, Occupied);
        }
        return edited;
    }

    private Value? CleanUp(Value? value)
    {
        if (plan.Copy is { } copy)
        {
            IsCleanedUp = Results.GetValueOrDefault(copy)?.Outcome != StepOutcome.LeftAlone;
            return IsCleanedUp ? null : value;
        }
        foreach (var step in plan.Steps.Where(step => value.At(step.Field) is not null))
        {
            if (step.Kind is StepKind.DropField or StepKind.DeleteRecord)
                value = Track(step, value, value.Without(step.Field, step.Keep));
            else if (
                step.Kind is StepKind.RenameField or StepKind.MoveField
                && Results.GetValueOrDefault(step)?.Outcome != StepOutcome.LeftAlone
            )
                (value, IsCleanedUp) = (value.Without(step.Field), true);
        }
        return value;
    }

    private Value? ConvertFields(Value? record, Func<MigrationStep, bool> applies)
    {
        foreach (var step in plan.ByKind[StepKind.ConvertType].Where(applies))
        {
            if (record.At(step.Field) is not { } field)
                continue;
            if (ValueConverter.To(step.Type!, field) is { } converted)
                record = Track(
                    step,
                    record,
                    record.With(
                        step.Field,
                        plan.Copy is null && !IsMoved(step) ? stores.AsStored(found.Record.Client, converted) : converted
                    )
                );
            else
                Fail(step, $"The value cannot be converted to `{step.Type}` without loss.");
        }
        return record;
    }

    private bool IsMoved(MigrationStep conversion) => plan.ByKind[StepKind.MoveField].Any(move => move.Field == conversion.Field);

    private bool IsConverted(MigrationStep move)
    {
        if (
            !plan.ByKind[StepKind.ConvertType]
                .Any(step => step.Field == move.Field && Results.GetValueOrDefault(step)?.Outcome == StepOutcome.LeftAlone)
        )
            return true;
        Fail(move, "The value cannot be converted.");
        return false;
    }

    /// <summary>Whether an object has all the fields of another, with equal values.</summary>
    private static bool Contains(Value whole, Value part) =>
        whole.Equals(part) || (part.Fields.Count > 0 && part.Fields.All(field => field.Value.Equals(whole[field.Key])));

    private Value? Track(MigrationStep step, Value? before, Value? after)
    {
        if (Equals(before, after))
            MarkUpToDate(step);
        else
            _planned.Add(step);
        return after;
    }

    private void MarkUpToDate(MigrationStep step) => Results.TryAdd(step, StepResult.UpToDate);

    private List<RecordChange> Fail(MigrationStep step, string reason)
    {
        Results[step] = StepResult.LeftAlone(reason);
        return [];
    }
}
