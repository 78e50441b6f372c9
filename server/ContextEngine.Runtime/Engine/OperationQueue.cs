namespace ContextEngine.Runtime.Engine;

/// <summary>Admits a request's operations in the order of their calls. Reads run together, and a write runs alone.</summary>
internal sealed class OperationQueue
{
    private readonly Lock _gate = new();
    private LinkedList<(bool IsWrite, TaskCompletionSource Turn)>? _waiting;
    private int _running;
    private bool _isWriting;

    /// <summary>Waits for the operation's turn. Unless it throws, the caller must call <see cref="Exit"/>.</summary>
    public ValueTask EnterAsync(bool isWrite, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        LinkedListNode<(bool, TaskCompletionSource)> place;
        lock (_gate)
        {
            if (_waiting is not { Count: > 0 } && TryAdmit(isWrite))
                return default;
            place = (_waiting ??= new()).AddLast((isWrite, new(TaskCreationOptions.RunContinuationsAsynchronously)));
        }
        return WaitAsync(place, cancellation);
    }

    public void Exit()
    {
        lock (_gate)
        {
            _running--;
            AdmitWaiting();
        }
    }

    private async ValueTask WaitAsync(LinkedListNode<(bool IsWrite, TaskCompletionSource Turn)> place, CancellationToken cancellation)
    {
        await place.Value.Turn.Task.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
        {
            if (place.List is null)
                return;
            _waiting!.Remove(place);
            AdmitWaiting();
        }
        throw new OperationCanceledException(cancellation);
    }

    private bool TryAdmit(bool isWrite)
    {
        if (_running > 0 && (isWrite || _isWriting))
            return false;
        _running++;
        _isWriting = isWrite;
        return true;
    }

    private void AdmitWaiting()
    {
        while (_waiting?.First?.Value is var (isWrite, turn) && TryAdmit(isWrite))
        {
            _waiting.RemoveFirst();
            turn.SetResult();
        }
    }
}
