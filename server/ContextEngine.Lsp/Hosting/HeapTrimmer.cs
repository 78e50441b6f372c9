namespace ContextEngine.Lsp.Hosting;

/// <summary>
/// Returns unused memory to the operating system when the user pauses. The runtime does so only gradually and while it allocates,
/// so an idle server would keep all that reading and checking a large file needed.
/// </summary>
internal sealed class HeapTrimmer : IDisposable
{
    private const long MinAllocated = 4 * 1024 * 1024;

    /// <summary>Trimming stops all threads. For a larger heap, that would last long enough to be noticed.</summary>
    private const long MaxHeapSize = 96 * 1024 * 1024;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly Func<bool> _isBusy;
    private readonly Timer _timer;
    private long _allocatedAtLastTrim;

    public HeapTrimmer(Func<bool> isBusy)
    {
        _isBusy = isBusy;
        _timer = new(_ => Trim());
    }

    /// <summary>Starts the wait for a pause again.</summary>
    public void Postpone() => _timer.Change(Pause, Timeout.InfiniteTimeSpan);

    public void Dispose() => _timer.Dispose();

    private void Trim()
    {
        if (_isBusy())
        {
            Postpone();
            return;
        }
        var allocated = GC.GetTotalAllocatedBytes();
        if (allocated - _allocatedAtLastTrim < MinAllocated || GC.GetTotalMemory(forceFullCollection: false) > MaxHeapSize)
            return;
        _allocatedAtLastTrim = allocated;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
