using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Clients;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Tracing;
using ContextEngine.Runtime.Validation;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>The records in which a key breaks one rule.</summary>
/// <param name="Key">The key.</param>
/// <param name="Rule">A constraint's name, or <c>type</c>, <c>unreadable</c>, <c>undeclared-field</c> or <c>missing-ttl</c>.</param>
internal sealed record AuditViolation(Key Key, string Rule)
{
    public const int MaxSamples = 5;

    public long Count { get; set; }

    public List<Sample> Samples { get; } = [];
}

/// <summary>Checks the stored records of a set against its manifests. It only reads.</summary>
/// <param name="set">The set.</param>
/// <param name="scope">The key to check, with its descendants. Null for all keys.</param>
/// <param name="stores">The stores.</param>
/// <param name="throttle">The rate limit.</param>
internal sealed class Auditor(NormalizedSet set, Key? scope, RecordStores stores, Throttle throttle)
{
    private readonly Dictionary<(Key, string), AuditViolation> _violations = [];
    private readonly Dictionary<Key, KeyStatistics> _statistics = [];

    /// <summary>Each store key in scope, with the number of records read, or the reason why it was skipped.</summary>
    public List<(NormalizedStoreKey StoreKey, long Records, string? Skipped)> Scanned { get; } = [];

    /// <summary>Says which values of the profile limited the scans.</summary>
    public HashSet<string> Notes { get; } = [];

    public IEnumerable<AuditViolation> Violations =>
        _violations.Values.OrderBy(each => each.Key.Path, StringComparer.Ordinal).ThenBy(each => each.Rule, StringComparer.Ordinal);

    public IEnumerable<KeyStatistics> Statistics => _statistics.Values;

    /// <summary>Reads every record, or the first <paramref name="sample"/> of each store key.</summary>
    /// <exception cref="ClientException">A store failed.</exception>
    public async Task RunAsync(int? sample)
    {
        var values = await ProfileValues.ReadAsync(set, stores.Profile);
        var patterns = set.AllPatterns().Select(values.ApplyTo).ToList();
        var stored = set.Set.Keys.Where(key => scope?.Contains(key) != false && set.PatternOf(key) is { Client: not ClientKind.InMemory });
        foreach (var keys in stored.GroupBy(key => values.ApplyTo(set.PatternOf(key)!).Shape))
        {
            var written = set.PatternOf(keys.First())!;
            var pattern = values.ApplyTo(written);
            if ((StoreKeyMatcher.SkipReasonFor(pattern, stores) ?? values.SkipReasonFor(pattern)) is { } skipReason)
            {
                Scanned.Add((pattern, 0, skipReason));
                continue;
            }
            foreach (var key in keys)
                _statistics[key] = new(key);
            Notes.UnionWith(values.NotesFor(written));
            var matcher = new StoreKeyMatcher(pattern, patterns);
            var count = 0L;
            await foreach (var batch in matcher.ScanAsync(stores, throttle))
            {
                var records = batch
                    .Where(found => !matcher.IsShared(found.Record.Key))
                    .Take((int)Math.Min(sample - count ?? batch.Length, batch.Length))
                    .ToList();
                foreach (
                    var (found, (raw, value, error)) in records.Zip(await Task.WhenAll(records.Select(found => ReadAsync(found.Record))))
                )
                {
                    if (raw is null && error is null)
                        continue;
                    count++;
                    Check(new(pattern, found.Record.Key, raw, value), error, keys);
                }
                if (count >= sample)
                    break;
            }
            Scanned.Add((pattern, count, null));
        }
    }

    private async Task<(RawRecord? Raw, Value? Value, string? Error)> ReadAsync(RecordKey record)
    {
        try
        {
            return await stores.ReadAsync(record) is { } raw ? (raw, RecordStores.Decode(record.Client, raw.Bytes), null) : default;
        }
        catch (ClientException error) when (RecordStores.IsOfOneRecord(error, record.Client))
        {
            return (null, null, error.Message);
        }
    }

    private void Check(ScannedRecord record, string? error, IEnumerable<Key> keys)
    {
        var declared = keys.First().Record!;
        if (error is not null)
        {
            Report(record, declared.Owner, "unreadable", error);
            return;
        }
        if (record.Pattern.Client == ClientKind.Kvs && declared.Ttl is not null && record.Raw!.Ttl is null)
            Report(record, declared.Owner, "missing-ttl", "The record never expires, but its store has a `ttl`.");
        // The binary encoding has only strings, so it cannot show whether a number was stored as one.
        var isUntyped = record.Pattern.Client == ClientKind.Kvs && BinaryCodec.IsBinary(record.Raw!.Bytes);
        foreach (var key in keys)
        {
            var value = ValueConverter.PartOf(record.Value, key.Record!.Owner, key, out _) is { } part
                ? ValueConverter.Convert(key, part)
                : null;
            if (isUntyped && value is not null && key.DeclaredType is { } type and not ("list" or "map"))
                value = ValueConverter.To(type, value) ?? value;
            // A child's violation is reported when its own turn comes.
            if (ValueCheck.OfStored(key, value) is { } broken && broken.Key == key)
            {
                var subject = broken.Element is { } index ? $"Element {index + 1}" : "The key";
                Report(record, key, broken.Rule.Property.Name, $"{subject} must {broken.Rule.Expectation}.", value);
            }
            if (value is null)
                continue;
            _statistics[key].Add(value);
            CheckShape(record, key, value);
        }
    }

    private void CheckShape(ScannedRecord record, Key key, Value value)
    {
        if (key.Rules?.ConvertTo is null && (key.IsLeaf ? key.DeclaredType : "map") is { } type && !TypeCheck.Matches(value, type))
            Report(record, key, "type", $"The value is {TypeCheck.Describe(value)}, but the key's type is `{type}`.", value);
        if (key.IsLeaf && new ValuePart(key).Origin is not { Source: null })
            return;
        var undeclared = value.Fields.Keys.Where(name => !key.DeclaresField(name)).ToList();
        if (undeclared.Count > 0)
            Report(
                record,
                key,
                "undeclared-field",
                $"The manifest does not declare {(key.IsSecret ? "a field" : MessageText.List(undeclared))} here."
            );
    }

    private void Report(ScannedRecord record, Key key, string rule, string message, Value? value = null)
    {
        if (!_violations.TryGetValue((key, rule), out var violation))
            _violations[(key, rule)] = violation = new(key, rule);
        if (++violation.Count > AuditViolation.MaxSamples)
            return;
        // A branch, or JSON text, may contain secrets that cannot be found because the value has the wrong form.
        if (!key.IsLeaf || value?.Text?.Contains('{') == true)
            value = null;
        var masker = new Masker(reveal: false);
        // Marking the whole record first also masks a secret that another field repeats.
        if (record.Value is not null)
            masker.Mark(record.Value, key.Record!.Owner);
        violation.Samples.Add(
            new(
                StoreKeyMatcher.Show(record.Pattern, record.Key),
                null,
                value is null ? null : masker.Show(masker.Mark(value, key)),
                message
            )
        );
    }

    private sealed record ScannedRecord(NormalizedStoreKey Pattern, string Key, RawRecord? Raw, Value? Value);
}
