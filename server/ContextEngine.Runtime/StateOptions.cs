using Microsoft.Extensions.Logging;

namespace ContextEngine.Runtime;

/// <summary>How one <see cref="State"/> behaves.</summary>
public sealed record StateOptions
{
    /// <summary>The request's inputs, by key. They are treated as cached values, so their stores and loads are not used.</summary>
    public IReadOnlyDictionary<string, Value>? Inputs { get; init; }

    /// <summary>The timeout of each client call. The default is ten seconds.</summary>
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
                        "The timeout must be greater than zero and at most 24 days, or infinite."
                    );
    } = TimeSpan.FromSeconds(10);

    /// <summary>Whether to keep each step for <see cref="State.TakeTrace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>Whether traces, errors and logs show secrets. The values that operations return are never masked.</summary>
    public bool RevealSecrets { get; init; }

    /// <summary>Receives warnings, such as a store that cannot be read, and each client call at debug level.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Whether the clients are in a dry run. It only changes how the trace reports writes.</summary>
    internal bool DryRun { get; init; }
}
