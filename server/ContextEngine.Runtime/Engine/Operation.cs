using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Filling;

namespace ContextEngine.Runtime.Engine;

/// <summary>One call of a <see cref="State"/>'s method, and the keys that its branches are resolving.</summary>
internal sealed class Operation(CancellationToken cancellation) : IAsyncDisposable
{
    private Dictionary<Key, Resolution>? _resolutions;
    private List<(Branch Branch, Task Task)>? _abandoned;
    private CancellationTokenSource? _branchCancellation;
    private PendingLeases? _pendingLeases;
    private object? _creationLock;
    private int _branches;

    /// <summary>The caller's token.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>A <see cref="Stopwatch"/> timestamp.</summary>
    public long StartedAt { get; } = Stopwatch.GetTimestamp();

    /// <summary>The token of the branches that run ahead. It is also cancelled when the operation has failed.</summary>
    public CancellationToken BranchCancellation =>
        LazyInitializer
            .EnsureInitialized(ref _branchCancellation, ref _creationLock, () =>
                CancellationTokenSource.CreateLinkedTokenSource(cancellation)
            )
            .Token;

    /// <summary>Null until a branch reads a record that has leases.</summary>
    public PendingLeases? PendingLeases => _pendingLeases;

    public PendingLeases CreatePendingLeases() => LazyInitializer.EnsureInitialized(ref _pendingLeases, static () => new());

    public int NextBranchNumber() => Interlocked.Increment(ref _branches);

    /// <summary>Notes a branch that follows a failed one. It runs until the operation ends, because an earlier branch may be sharing its calls.</summary>
    public void Abandon(Branch branch, Task task)
    {
        var abandoned = LazyInitializer.EnsureInitialized(ref _abandoned, static () => []);
        lock (abandoned)
            abandoned.Add((branch, task));
    }

    /// <summary>Waits for the abandoned branches, except those that follow <paramref name="last"/> or contain it, which may be waiting for it.</summary>
    public async ValueTask WaitForAbandonedAsync(Branch? last)
    {
        while (_abandoned is { } abandoned)
        {
            Task? running;
            lock (abandoned)
            {
                // A branch stays listed until it has ended, because several others may have to wait for it.
                running = abandoned.FindLast(entry => last is null || !(last.Precedes(entry.Branch) || entry.Branch.Contains(last))).Task;
            }
            if (running is null)
                return;
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (abandoned)
                abandoned.RemoveAll(entry => entry.Task == running);
        }
    }

    /// <summary>Stops the abandoned branches, so that nothing uses the request's clients after the operation.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_abandoned is not null)
        {
            await _branchCancellation!.CancelAsync().ConfigureAwait(false);
            await WaitForAbandonedAsync(null).ConfigureAwait(false);
        }
        _branchCancellation?.Dispose();
    }

    /// <summary>
    /// Decides how a branch gets a key: it waits for the returned task and asks again, or it resolves the key and then completes
    /// <paramref name="own"/>. If both are null, the request cache has the value.
    /// </summary>
    /// <remarks>
    /// A branch waits only for branches that serial evaluation would have finished before it, so a cycle cannot deadlock. It ignores
    /// the work of later ones, which would hide a chain that is too long. Resolving a key again repeats no client call.
    /// </remarks>
    public Task? Claim(Key key, Branch branch, ValueCache cache, out Resolution? own)
    {
        own = null;
        var resolutions = LazyInitializer.EnsureInitialized(ref _resolutions, static () => []);
        lock (resolutions)
        {
            var other = resolutions.GetValueOrDefault(key);
            if (other is null || !branch.Precedes(other.Branch))
            {
                if (other is { Task.IsCompleted: false })
                    return other.Task;
                if (cache.Find(key) is not null)
                    return null;
            }
            resolutions[key] = own = new(branch);
            return null;
        }
    }
}

/// <summary>Completes when a branch has finished resolving a key, with or without a value.</summary>
internal sealed class Resolution(Branch branch) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
{
    public Branch Branch => branch;
}
