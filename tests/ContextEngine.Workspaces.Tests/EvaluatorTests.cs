using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.Tests;

public sealed class EvaluatorTests : IDisposable
{
    private static readonly EvaluationOptions Dry = new(),
        Real = new() { Write = true };

    private readonly Evaluator _evaluator = new();
    private readonly TestWorkspace _workspace = new(
        (
            "context-engine.json",
            """
            {"defaultProfile": "a", "profiles": {
              "a": {"kvs": {"url": "memory:"}, "inputs": {"app.who.id": 1, "app.who.team": 1}, "connections": {"main": {"driver": "sqlite", "database": "db.sql"}}},
              "b": {"kvs": {"url": "memory:"}}}}
            """
        ),
        ("db.sql", "create table t (name text); insert into t values ('first');"),
        (
            "app.yml",
            """
            who: {id: null, team: null}
            own: {_store: {client: InMemory, key: own}}
            shared: {_store: {client: KVS, key: shared}}
            saved: {_store: {client: File, key: saved.json}}
            row: {_load: {client: Db, connection: main, table: t, map: {name: name}}}
            password: hunter2
            """
        )
    );

    public void Dispose()
    {
        _evaluator.Dispose();
        _workspace.Dispose();
    }

    [Fact]
    public async Task Only_a_real_write_outlives_its_evaluation_and_never_one_to_InMemory()
    {
        foreach (var key in new[] { "app.own", "app.shared", "app.saved" })
            await Set(key, Dry);
        Assert.Equal(["miss", "miss", "miss"], [await Get("app.own"), await Get("app.shared"), await Get("app.saved")]);
        Assert.False(File.Exists(_workspace.PathOf("saved.json")));

        foreach (var key in new[] { "app.own", "app.shared", "app.saved" })
            await Set(key, Real);
        Assert.Equal(["miss", "7", "7"], [await Get("app.own"), await Get("app.shared"), await Get("app.saved")]);
        Assert.Equal("miss", await Get("app.shared", new() { Profile = "b" }));
    }

    [Fact]
    public async Task It_sees_unsaved_buffers_and_a_script_that_was_saved_since()
    {
        Assert.Equal(
            "\"first\"",
            await Get("app.row.name", typed: "row: {name: null, _load: {client: Db, connection: main, table: t, map: {name: name}}}")
        );
        _workspace.Write("db.sql", "create table t (name text); insert into t values ('the second');");
        Assert.Equal("\"the second\"", await Get("app.row.name"));
    }

    [Fact]
    public async Task Request_inputs_override_those_of_the_profile_at_any_level()
    {
        var inputs = new Dictionary<string, Value> { ["app.who"] = Value.Parse("""{"id": 2}""") };
        Assert.Equal(
            ["2", "1"],
            [await Get("app.who.id", new() { Inputs = inputs }), await Get("app.who.team", new() { Inputs = inputs })]
        );
    }

    [Fact]
    public async Task Secrets_are_masked_unless_revealed() =>
        Assert.Equal(["\"********\"", "\"hunter2\""], [await Get("app.password"), await Get("app.password", new() { Reveal = true })]);

    [Fact]
    public async Task An_operation_that_cannot_start_returns_an_error_result()
    {
        Assert.Equal("BadConfiguration", await Get("app.own", new() { Profile = "c" }));
        var set = _workspace.Index().Sets[0];
        Assert.Equal("BadRequest", (await _evaluator.EvaluateAsync(set, new("app.own", Operation.Set), Dry)).Error.Kind);
        Assert.Equal(
            "Cancelled",
            (await _evaluator.EvaluateAsync(set, new("app.own"), Dry, new CancellationToken(canceled: true))).Error.Kind
        );
    }

    [Fact]
    public void The_pool_closes_the_least_recently_used_idle_client()
    {
        var pool = new ClientPool(maxIdle: 1);
        List<IDisposable> busyLeases = [];
        var busy = pool.Take("busy", () => new MemoryStream(), busyLeases);
        var (first, second) = (Use("first"), Use("second"));
        Assert.Same(second, Use("second"));
        Assert.Equal([true, false, true], [busy.CanRead, first.CanRead, second.CanRead]);
        pool.Dispose();
        Assert.Equal([true, false], [busy.CanRead, second.CanRead]);
        busyLeases[0].Dispose();
        Assert.False(busy.CanRead);

        MemoryStream Use(string settings)
        {
            List<IDisposable> leases = [];
            var client = pool.Take(settings, () => new MemoryStream(), leases);
            leases[0].Dispose();
            return client;
        }
    }

    private async Task Set(string key, EvaluationOptions options) =>
        Assert.Equal(
            true,
            (await _evaluator.EvaluateAsync(_workspace.Index().Sets[0], new(key, Operation.Set) { Value = 7 }, options)).Value
        );

    private async Task<string> Get(string key, EvaluationOptions options = null, string typed = null)
    {
        if (typed is not null)
            _workspace.Type("app.yml", typed);
        var result = await _evaluator.EvaluateAsync(_workspace.Index().Sets[0], new(key), options ?? Dry);
        return result.Error?.Kind ?? result.Value?.ToString() ?? result.Status;
    }
}
