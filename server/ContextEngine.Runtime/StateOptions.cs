using ContextEngine.Manifests.Language;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Runtime;

/// <summary>How one <see cref="State"/> behaves.</summary>
public sealed record StateOptions
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan DefaultKvsTimeout = TimeSpan.FromSeconds(2.5);

    private readonly TimeSpan? _timeout;

    /// <summary>The request's inputs, by key. They are treated as cached values, so their stores and loads are not used.</summary>
    public IReadOnlyDictionary<string, Value>? Inputs { get; init; }

    /// <summary>The timeout of each load, and of each call to a store unless <see cref="StoreTimeout"/> is set. The default is ten seconds.</summary>
    public TimeSpan Timeout
    {
        get => _timeout ?? DefaultTimeout;
        init => _timeout = CheckTimeout(value);
    }

    /// <summary>
    /// The timeout of each call to a store. If neither it nor <see cref="Timeout"/> is set, a KVS store has 2.5 seconds, so that a
    /// request can still go to the source in time.
    /// </summary>
    public TimeSpan? StoreTimeout
    {
        get;
        init => field = value is { } timeout ? CheckTimeout(timeout) : null;
    }

    /// <summary>The most client calls that a request makes at a time. The default is 16, and 1 resolves keys one after another.</summary>
    public int MaxConcurrency
    {
        get;
        init =>
            field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "MaxConcurrency must be at least 1.");
    } = 16;

    /// <summary>Whether to keep each step for <see cref="State.TakeTrace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>Whether traces, errors and logs show secrets. The values that operations return are never masked.</summary>
    public bool RevealSecrets { get; init; }

    /// <summary>Receives warnings, such as a store that cannot be read, and each client call at debug level.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Whether the clients are in a dry run. The trace then reports writes as such, and no leases are taken.</summary>
    internal bool DryRun { get; init; }

    /// <summary>The clients that belong to one request, besides InMemory. Together they get one call at a time.</summary>
    internal IReadOnlySet<ClientKind>? ScopedClients { get; init; }

    /// <summary>How long a miss waits for the instance that holds the record's lease, before it runs the load itself.</summary>
    internal TimeSpan LeaseWait { get; init; } = TimeSpan.FromSeconds(2);

    internal TimeSpan TimeoutOfStore(ClientKind client) =>
        StoreTimeout ?? _timeout ?? (client == ClientKind.Kvs ? DefaultKvsTimeout : DefaultTimeout);

    private static TimeSpan CheckTimeout(TimeSpan value) =>
        (value > TimeSpan.Zero && value.TotalMilliseconds <= int.MaxValue) || value == System.Threading.Timeout.InfiniteTimeSpan
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(value),
                value,
                "The timeout must be greater than zero and at most 24 days, or infinite."
            );
}
