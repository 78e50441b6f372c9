using System.Diagnostics;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Limits the records per second, and reports progress.</summary>
/// <param name="rate">The most records per second.</param>
/// <param name="progress">Receives what is being read and the number of records so far.</param>
internal sealed class Throttle(int rate, Action<string, long>? progress = null)
{
    public const int DefaultRate = 5000;

    private const int MaxBatchSize = 200;

    private long _batchStart = Stopwatch.GetTimestamp();
    private TimeSpan _owed;
    private long _total;

    public int BatchSize => Math.Min(rate, MaxBatchSize);

    /// <summary>Call after each batch. It waits until the rate allows the next one.</summary>
    public async Task PauseAsync(string subject, int records)
    {
        _total += records;
        progress?.Invoke(subject, _total);
        // A page of a scan costs the server something even if no key matches.
        var cost = TimeSpan.FromSeconds((double)Math.Max(records, Math.Max(BatchSize / 20, 1)) / rate);
        // A slow batch earns no credit, so that no burst follows a stall.
        _owed = TimeSpan.FromTicks(Math.Max((_owed + cost - Stopwatch.GetElapsedTime(_batchStart)).Ticks, 0));
        _batchStart = Stopwatch.GetTimestamp();
        await Task.Delay(_owed);
    }
}
