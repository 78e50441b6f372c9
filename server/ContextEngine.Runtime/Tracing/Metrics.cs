using System.Diagnostics;
using System.Diagnostics.Metrics;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Tracing;

/// <summary>The engine's metrics. Tags contain only names from the manifests, never a store key or a value.</summary>
internal static class Metrics
{
    public static readonly Meter Meter = new(State.MeterName);

    private static readonly Counter<long> StoreReads = Meter.CreateCounter<long>(
        "context_engine.store.reads",
        "{read}",
        "Reads of a record, by outcome: hit, miss or error."
    );

    private static readonly Histogram<double> LoadDuration = Meter.CreateHistogram<double>(
        "context_engine.load.duration",
        "s",
        "The duration of the loads that reached their source.",
        tags: null,
        new() { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10] }
    );

    private static readonly Counter<long> SharedLoads = Meter.CreateCounter<long>(
        "context_engine.load.shared",
        "{load}",
        "Misses that used the load of another request or instance."
    );

    private static readonly Counter<long> StaleReads = Meter.CreateCounter<long>(
        "context_engine.store.stale_reads",
        "{read}",
        "Expired values that were served because their load failed."
    );

    public static bool IsEnabled => StoreReads.Enabled || LoadDuration.Enabled;

    public static void RecordRead(Record record, string outcome) => StoreReads.Add(1, Tags(record.Owner, record.Client, outcome));

    public static void RecordLoad(Block load, string outcome, TimeSpan duration) =>
        LoadDuration.Record(duration.TotalSeconds, Tags(load.Owner, load.Client, outcome));

    public static void RecordSharedLoad(Block load) => SharedLoads.Add(1, Tags(load.Owner, load.Client));

    public static void RecordStaleRead(Record record) => StaleReads.Add(1, Tags(record.Owner, record.Client));

    private static TagList Tags(Key key, ClientKind client, string? outcome = null)
    {
        var tags = new TagList { { "context_engine.key", key.Path }, { "context_engine.client", Vocabulary.ClientOf(client)!.Name } };
        if (outcome is not null)
            tags.Add("context_engine.outcome", outcome);
        return tags;
    }
}
