namespace ContextEngine.Clients;

/// <summary>
/// Limits the connections to one database server across all its pools, idle ones included. Calls wait in order of arrival. A pool that
/// needs a connection when the limit is reached makes room by closing the idle connections of another pool.
/// </summary>
/// <remarks>The counts are upper bounds: a driver opens a connection only when its pool has no idle one, and may close idle ones itself.</remarks>
internal sealed class ConnectionBudget(int maxPerServer, int maxPerPool)
{
    /// <summary>How often a waiting call can be overtaken by calls that reuse an idle connection, which is much cheaper than opening one.</summary>
    public const int MaxOvertakes = 32;

    private readonly Lock _gate = new();
    private readonly LinkedList<Waiter> _queue = [];
    private readonly List<Share> _shares = [];
    private int _open;
    private long _clock;

    public bool IsUnused
    {
        get
        {
            lock (_gate)
                return _shares.Count == 0;
        }
    }

    /// <summary>Adds a pool, given the function that closes its idle connections.</summary>
    public Share Join(Func<Task> closeIdle)
    {
        var share = new Share(this, closeIdle);
        lock (_gate)
            _shares.Add(share);
        return share;
    }

    private ValueTask AcquireAsync(Share share, CancellationToken cancellationToken)
    {
        LinkedListNode<Waiter> node;
        lock (_gate)
        {
            if (_queue.Count == 0 && TryGrant(share))
                return default;
            node = _queue.AddLast(new Waiter(share));
            Dispatch();
        }
        return WaitAsync(node, cancellationToken);
    }

    private async ValueTask WaitAsync(LinkedListNode<Waiter> node, CancellationToken cancellationToken)
    {
        using var registration = cancellationToken.Register(() =>
        {
            lock (_gate)
            {
                if (node.List is null)
                    return;
                _queue.Remove(node);
                node.Value.Granted.SetCanceled(cancellationToken);
                Dispatch();
            }
        });
        if (await node.Value.Granted.Task.ConfigureAwait(false) is not var (victim, count))
            return;

        // The other freed connections are handed out only once they are really closed.
        await CloseIdleAsync(victim).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Update(() => _open -= count - 1);

        static async Task CloseIdleAsync(Share victim) => await victim.CloseIdle().ConfigureAwait(false);
    }

    private void Release(Share share)
    {
        lock (_gate)
        {
            share.Busy--;
            share.Idle++;
            share.LastUse = ++_clock;
            Dispatch();
        }
    }

    private void Leave(Share share) =>
        Update(() =>
        {
            _shares.Remove(share);
            _open -= share.Idle;
        });

    private void Update(Action change)
    {
        lock (_gate)
        {
            change();
            Dispatch();
        }
    }

    /// <summary>Takes an idle connection of the pool, or a new one if the server's limit allows it.</summary>
    private bool TryGrant(Share share)
    {
        if (share.Idle > 0)
            share.Idle--;
        else if (share.Busy < maxPerPool && _open < maxPerServer)
            _open++;
        else
            return false;
        share.Busy++;
        return true;
    }

    private void Dispatch()
    {
        // A call whose own pool is full waits for that pool, and does not hold up the others.
        while (First(share => share.Busy < maxPerPool) is { } next)
        {
            if (TryGrant(next.Value.Share))
            {
                Grant(next, null);
            }
            else if (next.Value.Overtakes < MaxOvertakes && First(share => share.Idle > 0) is { } reuser)
            {
                for (var overtaken = next; overtaken != reuser; overtaken = overtaken.Next!)
                    overtaken.Value.Overtakes++;
                TryGrant(reuser.Value.Share);
                Grant(reuser, null);
            }
            else if (_shares.Where(share => share.Idle > 0).MinBy(share => (share.Busy > 0, share.LastUse)) is { } victim)
            {
                next.Value.Share.Busy++;
                Grant(next, (victim, victim.Idle));
                victim.Idle = 0;
            }
            else
            {
                return;
            }
        }
    }

    private LinkedListNode<Waiter>? First(Func<Share, bool> matches)
    {
        var node = _queue.First;
        while (node is not null && !matches(node.Value.Share))
            node = node.Next;
        return node;
    }

    private void Grant(LinkedListNode<Waiter> node, (Share, int)? eviction)
    {
        _queue.Remove(node);
        node.Value.Granted.SetResult(eviction);
    }

    /// <summary>One pool's part of the budget.</summary>
    internal sealed class Share(ConnectionBudget budget, Func<Task> closeIdle)
    {
        public Func<Task> CloseIdle => closeIdle;

        public int Busy { get; set; }

        public int Idle { get; set; }

        public long LastUse { get; set; }

        /// <summary>Waits until the pool may use one more connection. <see cref="Release"/> must follow.</summary>
        public ValueTask AcquireAsync(CancellationToken cancellationToken) => budget.AcquireAsync(this, cancellationToken);

        public void Release() => budget.Release(this);

        /// <summary>Returns the pool's connections to the budget, after the pool has been closed.</summary>
        public void Leave() => budget.Leave(this);
    }

    private sealed class Waiter(Share share)
    {
        public Share Share => share;

        public int Overtakes { get; set; }

        /// <summary>Completes with the pool whose idle connections the call must close first, and their number, if there is one.</summary>
        public TaskCompletionSource<(Share Victim, int Count)?> Granted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
