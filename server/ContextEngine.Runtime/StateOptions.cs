using Microsoft.Extensions.Logging;

namespace ContextEngine.Runtime;

/// <summary>How one <see cref="State"/> behaves.</summary>
public sealed record StateOptions
{
    /// <summary>The values that the request starts with, by key. They count as cached, so neither store nor load is asked for them.</summary>
    public IReadOnlyDictionary<string, Value>? Inputs { get; init; }

    /// <summary>How long each call to a client may take. Ten seconds unless set.</summary>
    public TimeSpan Timeout
    {
        get;
        init =>
            field =
                (value > TimeSpan.Zero && value.TotalMilliseconds <= int.MaxValue) || value == System.Threading.Timeout.InfiniteTimeSpan
                    ? value
                    : throw new ArgumentOutOfRangeException(
                        nameof(value),
                        value,
                        "A timeout is above zero and at most 24 days, or infinite."
                    );
    } = TimeSpan.FromSeconds(10);

    /// <summary>Whether to keep each step for <see cref="State.TakeTrace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>Whether traces, errors and logs show secrets. The values that operations return always hold them.</summary>
    public bool RevealSecrets { get; init; }

    /// <summary>Gets warnings, such as a store that cannot be read, and at debug level each call to a client.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Tells the trace that the clients keep their writes in this process.</summary>
    internal bool DryRun { get; init; }
}
