using System.Diagnostics;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>A read or a load that runs once in a request. Other branches and operations wait for its result.</summary>
/// <param name="starter">The context that makes the call.</param>
internal abstract class CachedCall(Context starter)
    : TaskCompletionSource<ClientResult?>(TaskCreationOptions.RunContinuationsAsynchronously)
{
    private long _finishedAt;

    public Context Starter => starter;

    /// <summary>A <see cref="Stopwatch"/> timestamp from before the call was made.</summary>
    public long StartedAt { get; init; } = Stopwatch.GetTimestamp();

    /// <summary>The call's trace steps. They are shown under the first key that needed them.</summary>
    public TraceNode? Trace { get; } = TraceNode.SharedBy(starter);

    /// <summary>The result, once the call has finished. It stays null if the call was cancelled.</summary>
    public ClientResult? Result => Task.IsCompleted ? Task.Result : null;

    /// <summary>Whether an operation may use the call. A transient failure counts only for the operations that were running at the time.</summary>
    public bool IsValidFor(Operation operation) =>
        !Task.IsCompleted || (Result is { } result && (result.Error is not { IsTransient: true } || operation.StartedAt < _finishedAt));

    /// <summary>Returns the context in which to make the call. <see cref="Finish"/> must follow, even if the call throws.</summary>
    public Context Start()
    {
        starter.Trace?.AddReference(starter, Trace);
        return starter.Under(Trace);
    }

    public void Finish(ClientResult? result)
    {
        _finishedAt = Stopwatch.GetTimestamp();
        SetResult(result);
    }

    /// <summary>Waits for the result. Returns null if the starter was cancelled, and the caller must then make the call itself.</summary>
    public async ValueTask<ClientResult?> JoinAsync(Context context)
    {
        var result = await Task.WaitAsync(context.Cancellation).ConfigureAwait(false);
        if (result is not null)
            context.Trace?.AddReference(context, Trace);
        return result;
    }
}
