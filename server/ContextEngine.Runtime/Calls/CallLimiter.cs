using System.Diagnostics.CodeAnalysis;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Runtime.Calls;

/// <summary>Limits a request's concurrent client calls to <see cref="StateOptions.MaxConcurrency"/>, and to one for its scoped clients.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim needs no disposal unless its wait handle is used.")]
internal sealed class CallLimiter(StateOptions options)
{
    private SemaphoreSlim? _slots;

    // The scoped clients share one turn, because several of them may wrap the same DbContext.
    private SemaphoreSlim? _scopedTurn;

    /// <summary>The last call to a scoped client. After a timeout it may still be running, and the next call must wait for it.</summary>
    public Task LastScopedCall { get; set; } = Task.CompletedTask;

    /// <summary>Whether the client belongs to this request, and so may not be thread-safe or outlive it.</summary>
    public bool IsScoped(ClientKind client) => client == ClientKind.InMemory || options.ScopedClients?.Contains(client) == true;

    /// <summary>Waits until a call may start. The caller must dispose the turn when the call has ended.</summary>
    public async ValueTask<Turn> EnterAsync(bool isScoped, CancellationToken cancellation)
    {
        if (_slots is null)
            Interlocked.CompareExchange(ref _slots, new(options.MaxConcurrency), null);
        if (isScoped)
            await LazyInitializer.EnsureInitialized(ref _scopedTurn, static () => new(1)).WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await _slots.WaitAsync(cancellation).ConfigureAwait(false);
            return new(this, isScoped);
        }
        catch (OperationCanceledException) when (isScoped)
        {
            _scopedTurn!.Release();
            throw;
        }
    }

    /// <summary>The right to make one call.</summary>
    public readonly struct Turn(CallLimiter limiter, bool isScoped) : IDisposable
    {
        public void Dispose()
        {
            limiter._slots!.Release();
            if (isScoped)
                limiter._scopedTurn!.Release();
        }
    }
}
