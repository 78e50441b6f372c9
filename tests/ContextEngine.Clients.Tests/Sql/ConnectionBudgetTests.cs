namespace ContextEngine.Clients.Tests.Sql;

public sealed class ConnectionBudgetTests
{
    private readonly List<string> _closed = [];

    [Fact]
    public async Task An_idle_connection_of_another_pool_is_closed_to_make_room()
    {
        var budget = new ConnectionBudget(maxPerServer: 1, maxPerPool: 1);
        var (a, b) = (Join(budget, "a"), Join(budget, "b"));
        await a.AcquireAsync(default);
        var waiting = b.AcquireAsync(default).AsTask();
        Assert.False(waiting.IsCompleted);

        a.Release();
        await waiting.WaitAsync(Wait.Limit);
        Assert.Equal(["a"], _closed);
    }

    [Fact]
    public async Task A_busy_pool_cannot_starve_a_waiting_one()
    {
        var budget = new ConnectionBudget(maxPerServer: 1, maxPerPool: 1);
        var (busy, quiet) = (Join(budget, "busy"), Join(budget, "quiet"));
        await busy.AcquireAsync(default);
        var waiting = quiet.AcquireAsync(default).AsTask();

        var overtakes = -1;
        for (Task next = null; next != waiting && overtakes < 1000; overtakes++)
        {
            var again = busy.AcquireAsync(default).AsTask();
            busy.Release();
            next = await Task.WhenAny(again, waiting).WaitAsync(Wait.Limit);
        }
        Assert.Equal(ConnectionBudget.MaxOvertakes, overtakes);
    }

    [Fact]
    public async Task A_full_pool_does_not_hold_up_the_others_and_a_cancelled_call_takes_nothing()
    {
        var budget = new ConnectionBudget(maxPerServer: 2, maxPerPool: 1);
        var (a, b) = (Join(budget, "a"), Join(budget, "b"));
        using var cancel = new CancellationTokenSource();
        await a.AcquireAsync(default);
        var cancelled = a.AcquireAsync(cancel.Token).AsTask();

        await b.AcquireAsync(default).AsTask().WaitAsync(Wait.Limit);
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);

        a.Release();
        await a.AcquireAsync(default).AsTask().WaitAsync(Wait.Limit);
        Assert.Empty(_closed);
    }

    [Fact]
    public async Task A_closed_pool_returns_its_connections()
    {
        var budget = new ConnectionBudget(maxPerServer: 1, maxPerPool: 1);
        var (a, b) = (Join(budget, "a"), Join(budget, "b"));
        await a.AcquireAsync(default);
        a.Release();
        a.Leave();

        await b.AcquireAsync(default).AsTask().WaitAsync(Wait.Limit);
        Assert.Empty(_closed);
    }

    private ConnectionBudget.Share Join(ConnectionBudget budget, string name) =>
        budget.Join(() =>
        {
            _closed.Add(name);
            return Task.CompletedTask;
        });
}
