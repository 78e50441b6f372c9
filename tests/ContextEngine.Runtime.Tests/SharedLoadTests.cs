using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Diagnostics.Metrics;
using ContextEngine.Clients;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

/// <summary>Requests of one process. The KVS has no leases, so these tests show what the engine does on its own.</summary>
public sealed class SharedLoadTests : IDisposable
{
    private readonly FakeClients _clients = new() { Respond = request => Value.Map([new("name", request), new("token", "s3cr3t-t0ken")]) };
    private readonly Service _app = new(
        """
        tenant:
        header:
        shared_user:
          _store: {client: KVS, key: user}
          _load: {client: HTTP, url: "user/${tenant}", headers: {X-Tenant: "${header}"}, map: {name: name, pass: token}}
          name:
          pass: {_store: null}
        plain: {_load: {client: HTTP, url: plain}}
        private: {_load: {client: HTTP, url: private}, _store: {client: InMemory, key: private}}
        """
    );

    // The manifest is read first, so that a get runs synchronously until it meets a gate.
    public SharedLoadTests() => _app.Get("app.tenant");

    public void Dispose() => _app.Dispose();

    [Fact]
    public async Task Two_hundred_requests_share_one_load_and_one_write()
    {
        var gate = _clients.Hold("http");
        var states = Enumerable.Range(0, 200).Select(_ => Request()).ToList();
        var names = states.ConvertAll(state => NameAsync(state));
        gate.SetResult();
        Assert.All(await Task.WhenAll(names), name => Assert.Equal("user/ah", name));

        var follower = states[^1];
        Assert.Equal(
            "A concurrent request ran the load.",
            Assert.Single(follower.TakeTrace(), step => step.Action == TraceActions.Load).Message
        );
        Assert.Equal("token ********", follower.Mask("token s3cr3t-t0ken").Text);
        Assert.Equal("s3cr3t-t0ken", await follower.GetAsync<string>("app.shared_user.pass"));
        Assert.Equal((1, 1), (_clients.Count("http"), _clients.Count("write")));
    }

    [Fact]
    public async Task Requests_share_a_load_while_the_store_is_down_and_write_nothing()
    {
        var gate = new TaskCompletionSource();
        _clients.OnCall = (call, _) => call == "read user" ? throw new IOException("Down") : gate.Task;
        var names = Enumerable.Range(0, 20).Select(_ => NameAsync(Request())).ToList();
        gate.SetResult();
        Assert.All(await Task.WhenAll(names), name => Assert.Equal("user/ah", name));
        Assert.Equal((1, 0), (_clients.Count("http"), _clients.Count("write")));
    }

    [Fact]
    public async Task A_request_whose_miss_arrives_after_the_load_has_ended_does_not_load_again()
    {
        var gate = _clients.Hold("read");
        var late = NameAsync(Request());
        _clients.OnCall = (_, _) => Task.CompletedTask;
        await NameAsync(Request());
        gate.SetResult();
        Assert.Equal(("user/ah", 1), (await late, _clients.Count("http")));
    }

    [Fact]
    public async Task Requests_with_another_url_header_or_client_do_not_share()
    {
        var gate = _clients.Hold("http");
        var other = new FakeClients { Respond = _ => Service.Json("{'name':'other'}"), OnCall = _clients.OnCall };
        Task<string>[] names =
        [
            NameAsync(Request()),
            NameAsync(Request(tenant: "b")),
            NameAsync(Request(header: "x")),
            NameAsync(Request(http: other)),
        ];
        gate.SetResult();
        Assert.Equal(["user/ah", "user/bh", "user/ax", "other"], await Task.WhenAll(names));
    }

    [Theory]
    [InlineData("app.plain")]
    [InlineData("app.private")]
    public async Task A_load_without_a_shared_store_is_not_shared(string key)
    {
        var gate = _clients.Hold("http");
        Task[] gets = [Request().GetAsync(key).AsTask(), Request().GetAsync(key).AsTask()];
        Assert.Equal(2, _clients.Count("http"));
        gate.SetResult();
        await Task.WhenAll(gets);
    }

    [Fact]
    public async Task The_load_goes_on_when_its_starter_is_cancelled_and_stops_when_nobody_waits()
    {
        var tokens = new List<CancellationToken>();
        var gate = new TaskCompletionSource();
        _clients.OnCall = (call, token) =>
        {
            if (!call.StartsWith("http", StringComparison.Ordinal))
                return Task.CompletedTask;
            tokens.Add(token);
            return gate.Task;
        };
        using var cancellation = new CancellationTokenSource();
        var (starter, follower, alone) = (
            NameAsync(Request(), cancellation.Token),
            NameAsync(Request()),
            NameAsync(Request(tenant: "b"), cancellation.Token)
        );
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => starter);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => alone);
        Assert.Equal([false, true], tokens.Select(token => token.IsCancellationRequested));
        gate.SetResult();
        Assert.Equal(("user/ah", 2), (await follower, _clients.Count("http")));
    }

    [Fact]
    public async Task A_failed_load_fails_those_who_wait_and_nobody_after()
    {
        var gate = _clients.Hold("http");
        var respond = _clients.Respond;
        _clients.Respond = _ => "fail";
        var follower = Request();
        Task[] gets = [NameAsync(Request()), NameAsync(follower)];
        _clients.Respond = respond;
        gate.SetResult();
        foreach (var get in gets)
            await Assert.ThrowsAsync<StateException>(() => get);
        Assert.Equal(("user/ah", 2), (await NameAsync(follower), _clients.Count("http")));
    }

    [Fact]
    public async Task A_delete_during_a_slow_load_keeps_it_from_being_stored_or_shared()
    {
        var gate = _clients.Hold("http");
        var slow = NameAsync(Request());
        _clients.Respond = _ => Service.Json("{'name':'new'}");
        await Request().DeleteAsync("app.shared_user");
        using var cancellation = new CancellationTokenSource();
        var after = NameAsync(Request(), cancellation.Token);
        Assert.Equal(2, _clients.Count("http"));
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => after);
        gate.SetResult();
        await slow;
        Assert.Null(await _clients.Kvs.GetAsync("user"));
    }

    [Fact]
    public async Task A_delete_waits_for_a_write_through_that_is_on_its_way()
    {
        var gate = _clients.Hold("write");
        var name = NameAsync(Request());
        var deletes = Task.WhenAll(Request().DeleteAsync("app.shared_user").AsTask(), Request().DeleteAsync("app.shared_user").AsTask());
        Assert.Equal((1, false), (_clients.Count("write"), deletes.IsCompleted));
        gate.SetResult();
        await Task.WhenAll(name, deletes);
        Assert.Null(await _clients.Kvs.GetAsync("user"));
    }

    [Fact]
    public async Task A_load_from_before_a_delete_is_not_written_through_later()
    {
        var state = Request();
        await state.GetAsync("app.shared_user.pass");
        await Request().DeleteAsync("app.shared_user");
        await NameAsync(state);
        Assert.Null(await _clients.Kvs.GetAsync("user"));
    }

    [Fact]
    public async Task A_request_after_a_delete_accepts_none_of_the_fills_that_use_an_older_load()
    {
        // Each old request has its own running load, so their fills follow one another.
        var gates = new List<TaskCompletionSource>();
        var old = Enumerable.Range(0, 20).Select(_ => Request()).ToList();
        var gets = new List<Task>();
        foreach (var state in old)
        {
            gates.Add(_clients.Hold("http"));
            gets.Add(state.GetAsync("app.shared_user.pass").AsTask());
        }
        (_clients.Respond, _clients.OnCall) = (_ => Service.Json("{'name':'new'}"), (_, _) => Task.CompletedTask);
        await Request().DeleteAsync("app.shared_user");
        // Waiters wake in no fixed order, so the new request waits in the middle.
        gets.AddRange(old[..10].Select(state => NameAsync(state)));
        var name = NameAsync(Request());
        gets.AddRange(old[10..].Select(state => NameAsync(state)));

        foreach (var (gate, get) in gates.Zip(gets))
        {
            gate.SetResult();
            await get;
        }

        Assert.Equal("new", await name);
        await Task.WhenAll(gets);
    }

    [Fact]
    public async Task A_call_that_fails_after_its_timeout_raises_no_unobserved_exception()
    {
        var (marker, unobserved) = (Guid.NewGuid().ToString(), 0);
        TaskScheduler.UnobservedTaskException += Count;
        try
        {
            var call = new TaskCompletionSource();
            _clients.OnCall = (_, _) => call.Task;
            var state = new State(_app.Catalog, _clients.All, new() { Timeout = TimeSpan.FromMilliseconds(1) });
            Assert.Contains("timed out", (await Assert.ThrowsAsync<StateException>(() => state.GetAsync("app.plain").AsTask())).Message);

            // The engine's own wait would observe the failure, and it detaches only after this method has resumed.
            await Task.Delay(50, TestContext.Current.CancellationToken);

            // The event comes from the finalizer of a failed task, so collect until the exception is gone.
            var failure = Fail(call, marker);
            (call, state) = (null, null);
            await Task.Yield();
            Wait.Until(IsCollected, () => "The exception is still referenced.");
            Assert.Equal(0, unobserved);

            bool IsCollected()
            {
                GC.Collect();
                GC.WaitForPendingFinalizers();
                return !failure.IsAlive;
            }
        }
        finally
        {
            TaskScheduler.UnobservedTaskException -= Count;
        }

        void Count(object sender, UnobservedTaskExceptionEventArgs report) =>
            unobserved += report.Exception.Message.Contains(marker) ? 1 : 0;

        static WeakReference Fail(TaskCompletionSource call, string marker)
        {
            var failure = new IOException(marker);
            call.SetException(failure);
            return new(failure, trackResurrection: true);
        }
    }

    [Fact]
    [SuppressMessage("Reliability", "CA2012", Justification = "It works with 0.1.0, so programs may rely on it.")]
    public async Task The_result_of_a_get_can_be_awaited_twice()
    {
        var gate = _clients.Hold("read");
        var get = Request().GetAsync("app.shared_user.name");
        gate.SetResult();
        Assert.Equal(("user/ah", "user/ah"), ((await get).Text, (await get).Text));
    }

    [Fact]
    public async Task Metrics_count_reads_and_loads_by_names_from_the_manifest()
    {
        var seen = new ConcurrentQueue<string>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, self) =>
        {
            if (instrument.Meter.Name == State.MeterName)
                self.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((instrument, _, tags, _) => Record(instrument, tags.ToArray()));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Record(instrument, tags.ToArray()));
        listener.Start();

        var gate = _clients.Hold("http");
        Task[] gets = [NameAsync(Request(trace: false)), NameAsync(Request(trace: false))];
        gate.SetResult();
        await Task.WhenAll(gets);
        await NameAsync(Request(trace: false));
        Assert.Equal(
            [
                "context_engine.store.reads app.shared_user KVS miss",
                "context_engine.store.reads app.shared_user KVS miss",
                "context_engine.load.duration app.shared_user HTTP hit",
                "context_engine.load.shared app.shared_user HTTP",
                "context_engine.store.reads app.shared_user KVS hit",
            ],
            seen.Where(line => line.Contains("app.shared_user"))
        );

        void Record(Instrument instrument, KeyValuePair<string, object>[] tags) =>
            seen.Enqueue($"{instrument.Name} {string.Join(' ', tags.Select(tag => tag.Value))}");
    }

    private static Task<string> NameAsync(State state, CancellationToken cancellation = default) =>
        state.GetAsync<string>("app.shared_user.name", cancellation).AsTask();

    private State Request(string tenant = "a", string header = "h", IHttpClient http = null, bool trace = true) =>
        new(
            _app.Catalog,
            _clients.All with
            {
                Http = http ?? _clients,
                InMemory = new InMemoryClient(),
            },
            new()
            {
                Inputs = new Dictionary<string, Value> { ["app.tenant"] = tenant, ["app.header"] = header },
                Timeout = Timeout.InfiniteTimeSpan,
                Trace = trace,
            }
        );
}
