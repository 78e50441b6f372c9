using ContextEngine.Manifests.Language;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

public class ConcurrencyTests
{
    private readonly FakeClients _clients = new();

    [Theory]
    [InlineData("app.all", 16, 8)]
    [InlineData("app.text", 16, 8)]
    [InlineData("app.all", 3, 3)]
    [InlineData("app.text", 1, 1)]
    public async Task Independent_loads_run_together_up_to_the_limit(string key, int limit, int expected)
    {
        using var app = EightKeys(i => $"_load: {{client: HTTP, url: u{i}}}, _store: {{client: KVS, key: k{i}}}");
        var gate = _clients.Hold("http");
        var value = Start(app, new() { MaxConcurrency = limit }).GetAsync(key).AsTask();
        Assert.Equal(expected, _clients.Count("http"));
        gate.SetResult();
        Assert.Contains("u7", (await value).ToString());
        Assert.Equal(8, _clients.Count("http"));
    }

    [Fact]
    public async Task Independent_records_and_concurrent_gets_are_read_together()
    {
        using var app = EightKeys(i => $"_store: {{client: KVS, key: k{i}}}");
        var gate = _clients.Hold("read");
        var state = Start(app);
        Task[] gets = [state.GetAsync("app.all.k0").AsTask(), state.GetAsync("app.all.k1").AsTask()];
        Assert.Equal(2, _clients.Count("read"));
        var all = state.GetAsync("app.all").AsTask();
        Assert.Equal(8, _clients.Count("read"));
        gate.SetResult();
        await Task.WhenAll([all, .. gets]);
        Assert.Equal(8, _clients.Count("read"));
    }

    [Fact]
    public async Task InMemory_and_the_scoped_clients_get_one_call_at_a_time_between_them()
    {
        using var app = EightKeys(i => $"_load: {{client: {(i % 2 == 0 ? "HTTP, url" : "InMemory, key")}: u{i}}}, _state: {{default: 0}}");
        var (running, most) = (0, 0);
        _clients.OnCall = async (_, _) =>
        {
            most = Math.Max(most, Interlocked.Increment(ref running));
            await Task.Delay(1, CancellationToken.None);
            Interlocked.Decrement(ref running);
        };
        await Start(app, new() { ScopedClients = new HashSet<ClientKind> { ClientKind.Http } }).GetAsync("app.all");
        Assert.Equal((8, 1), (_clients.Calls.Count, most));
    }

    [Fact]
    public async Task A_scoped_client_is_not_called_while_a_call_that_timed_out_is_still_running()
    {
        using var app = EightKeys(i => $"_load: {{client: InMemory, key: u{i}}}");
        _clients.OnCall = (_, _) => new TaskCompletionSource().Task;
        var state = Start(app, new() { Timeout = TimeSpan.FromMilliseconds(200) });
        await Assert.ThrowsAsync<StateException>(() => state.GetAsync("app.all.k0").AsTask());
        await Assert.ThrowsAsync<StateException>(() => state.GetAsync("app.all.k1").AsTask());
        Assert.True(_clients.Calls.Count <= 1);
    }

    [Fact]
    public async Task The_first_error_in_declaration_order_wins_and_later_branches_are_cancelled()
    {
        using var app = EightKeys(i => $"_load: {{client: HTTP, url: u{i}}}");
        var first = new TaskCompletionSource();
        _clients.Respond = _ => "fail";
        _clients.OnCall = (call, token) =>
            call switch
            {
                "http u0" => first.Task,
                "http u7" => Task.CompletedTask,
                _ => Task.Delay(Timeout.Infinite, token),
            };
        var value = Start(app).GetAsync("app.all").AsTask();
        first.SetResult();
        Assert.Equal("app.all.k0", (await Assert.ThrowsAsync<StateException>(() => value.WaitAsync(Wait.Limit))).Key);
    }

    [Fact]
    public async Task A_load_finds_what_an_earlier_branch_writes_through()
    {
        using var app = new Service(
            """
            a: {_load: {client: HTTP, url: slow}, _store: {client: KVS, key: shared}}
            b: {_load: {client: KVS, key: shared}, _state: {default: none}}
            both: ${a} ${b}
            """
        );
        var gate = _clients.Hold("http");
        var value = Start(app).GetAsync<string>("app.both").AsTask();
        gate.SetResult();
        Assert.Equal("slow slow", await value);
    }

    [Fact]
    public async Task Sets_and_gets_keep_the_order_of_their_calls()
    {
        using var app = new Service("x: {_store: {client: KVS, key: x}, _state: {default: 0}}");
        var state = Start(app);
        await state.GetAsync("app.x");
        var gate = _clients.Hold("write");
        using var cancellation = new CancellationTokenSource();
        var operations = (
            state.SetAsync("app.x", 1).AsTask(),
            state.GetAsync<int>("app.x").AsTask(),
            state.SetAsync("app.x", 2, null, cancellation.Token).AsTask(),
            state.GetAsync<int>("app.x").AsTask(),
            state.DeleteAsync("app.x").AsTask(),
            state.GetAsync<int>("app.x").AsTask()
        );
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => operations.Item3);
        gate.SetResult();
        Assert.Equal(
            (true, 1, 1, true, 0),
            (await operations.Item1, await operations.Item2, await operations.Item4, await operations.Item5, await operations.Item6)
        );
    }

    [Fact]
    public async Task A_cancelled_get_does_not_fail_another_that_waits_for_its_load()
    {
        using var app = new Service("x: {_load: {client: HTTP, url: x}}");
        var gate = _clients.Hold("http");
        var state = Start(app);
        using var cancellation = new CancellationTokenSource();
        var (cancelled, other) = (state.GetAsync("app.x", cancellation.Token).AsTask(), state.GetAsync<string>("app.x").AsTask());
        await cancellation.CancelAsync();
        Assert.Equal(cancellation.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled)).CancellationToken);
        gate.SetResult();
        Assert.Equal("x", await other);
    }

    [Theory]
    [InlineData("http")]
    [InlineData("read")]
    public async Task A_transient_failure_lasts_for_one_operation(string failing)
    {
        using var app = new Service(
            """
            user:
              _store: {client: KVS, key: user}
              _load: {client: HTTP, url: user, map: {a: a, b: b}}
              a:
              b:
              c: default
            all: ["${app.user.a}", "${app.user.b}", "${app.user.c}"]
            """
        );
        _clients.OnCall = (call, _) =>
            call.StartsWith(failing, StringComparison.Ordinal) ? throw new IOException("Down") : Task.CompletedTask;
        var state = Start(app);
        await Assert.ThrowsAsync<StateException>(() => state.GetAsync("app.all").AsTask());
        Assert.Equal(1, _clients.Count(failing));
        _clients.OnCall = (_, _) => Task.CompletedTask;
        Assert.Equal("[null,null,\"default\"]", (await state.GetAsync("app.all")).ToString());
        Assert.Equal(2, _clients.Count(failing));
    }

    [Theory]
    [InlineData(null, "0.02 s. KVS could not read")]
    [InlineData("x", "0.04 s. HTTP could not read")]
    public async Task Stores_and_loads_have_separate_timeouts(string url, string message)
    {
        using var app = new Service($"x: {{_store: {{client: KVS, key: x}}, _load: {(url is null ? "null" : "{client: HTTP, url: x}")}}}");
        _clients.Hold("");
        var state = Start(app, new() { StoreTimeout = TimeSpan.FromMilliseconds(20), Timeout = TimeSpan.FromMilliseconds(40) });
        Assert.Contains(message, (await Assert.ThrowsAsync<StateException>(() => state.GetAsync("app.x").AsTask())).Reason);
    }

    [Fact]
    public void A_set_value_belongs_to_its_record()
    {
        using var app = new Service(
            """
            id: {_store: {client: InMemory, key: id}}
            other: {_store: {client: InMemory, key: other}}
            name: user${id}
            page:
              _store: {client: KVS, key: page}
              note: {_store: {key: "note:${app.name}"}}
              size: 10
            quoted: <${app.page.note}>
            """
        );
        app.Set("app.id", "1");
        app.Set("app.page", "{'note':'private'}");
        app.Set("app.other", "1");
        Assert.Equal(("'<private>'", "{'note':'private'}"), (app.Get("app.quoted"), app.Get("app.page")));
        app.Set("app.id", "2");
        Assert.Equal(
            ("miss", "{'size':10}", "UnresolvedPlaceholder"),
            (app.Get("app.page.note"), app.Get("app.page"), app.Get("app.quoted"))
        );
    }

    private static Service EightKeys(Func<int, string> blocks)
    {
        var indexes = Enumerable.Range(0, 8).ToList();
        return new(
            $"text: {string.Concat(indexes.Select(i => $"${{app.all.k{i}}}"))}\nall:\n"
                + string.Concat(indexes.Select(i => $"  k{i}: {{{blocks(i)}}}\n"))
        );
    }

    // The manifest is read first, so that a get runs synchronously until it meets a gate.
    private State Start(Service app, StateOptions options = null)
    {
        app.Get("app.undeclared");
        return new(app.Catalog, _clients.All, options ?? new() { Timeout = Timeout.InfiniteTimeSpan });
    }
}
