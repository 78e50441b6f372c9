using System.Diagnostics;
using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.StoredData;

/// <summary><c>migrate</c> and <c>audit</c> on real Redis, with KEYS disabled.</summary>
public sealed class RedisMigrationTests : IDisposable
{
    private const int Records = 600;
    private const string Shop = """
        id: { _load: { client: InMemory, key: id } }
        cart: { _store: { client: KVS, key: "cart[${id}]", ttl: 9000 }, note: }
        user: { _store: { client: KVS, key: "user:${id}" }, age: { _state: { type: string } }, visits: }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_kill_and_a_concurrent_writer_lose_nothing(bool isCluster)
    {
        using var cluster = isCluster ? new RedisCluster() : null;
        using var single = isCluster ? null : new RedisServer();
        var nodes = cluster?.Nodes ?? [single];
        var url = Configure(nodes, isCluster ? "" : "/3");
        using var redis = new RedisClient(url);
        await ForEachAsync(id => redis.SetAsync($"cart[{id}]", Value.Parse($$"""{"note":{{id}}}"""), TimeSpan.FromHours(2)));
        await ForEachAsync(id => redis.SetAsync($"user:{id}", Value.Parse($$"""{"age":"{{id}}","visits":0}""")));

        // At this rate the migration would take two minutes, so it is always killed midway.
        string[] slowly = ["migrate", "old", "new", "--write", "--cleanup", "--backup", "killed.jsonl", "--rate", "10"];
        var start = Programs.Describe("dotnet", [Path.Join(AppContext.BaseDirectory, "context-engine.dll"), .. slowly]);
        start.WorkingDirectory = _folder.Path;
        using (var process = Process.Start(start))
        {
            Wait.Until(
                () => new FileInfo(_folder.PathOf("killed.jsonl")) is { Exists: true, Length: > 2000 } || process.HasExited,
                () => "Nothing was migrated."
            );
            process.Kill();
            await process.WaitForExitAsync();
            Assert.Equal("", await process.StandardError.ReadToEndAsync());
        }
        Assert.InRange(await CountAsync(id => redis.ReadRawAsync($"basket:{id}")), 1, Records - 1);

        // The application counts visits in the records that are converted in place.
        var migration = Task.Run(() => Run("migrate old new --write --cleanup --backup rest.jsonl"));
        var visits = 0;
        do
        {
            visits++;
            await ForEachAsync(id => redis.UpdateAsync($"user:{id}", user => user?.WithField("visits", user["visits"].As<long>() + 1)));
        } while (!migration.IsCompleted);
        // A record that lost every round is reported, and another run completes it.
        if ((await migration).Status != 0)
            Assert.Contains("keeps changing", (await migration).Out);
        Assert.Equal(0, Run("migrate old new --write --cleanup --backup last.jsonl").Status);

        Assert.Equal(0, await CountAsync(id => redis.ReadRawAsync($"cart[{id}]")));
        await ForEachAsync(async id =>
        {
            Assert.Equal($$"""{"age":{{id}},"visits":{{visits}}}""", $"{await redis.GetAsync($"user:{id}")}");
            Assert.Equal($$"""{"note":{{id}}}""", $"{await redis.GetAsync($"basket:{id}")}");
            Assert.InRange((await redis.ReadRawAsync($"basket:{id}")).Ttl.Value.TotalHours, 1, 2);
        });
        Assert.Contains("Audited 1,200 records: no violations.", Run("audit -m new").Out);

        await redis.SetAsync("basket:7", Value.Parse("""{"note":"later"}"""));
        var rollbacks = string.Concat(
            new[] { "last", "rest", "killed" }.Select(name => Run($"migrate --rollback {name}.jsonl --write").Out)
        );
        Assert.Contains("written since", rollbacks);
        Assert.Equal("""{"note":"later"}""", $"{await redis.GetAsync("basket:7")}");
        Assert.Equal(1, await CountAsync(id => redis.ReadRawAsync($"basket:{id}")));
        await ForEachAsync(async id =>
        {
            Assert.InRange((await redis.ReadRawAsync($"cart[{id}]")).Ttl.Value.TotalHours, 1, 2);
            Assert.Equal(visits, (await redis.GetAsync($"user:{id}"))["visits"].As<int>());
        });

        if (!isCluster)
            return;
        nodes[2].Run("shutdown", "nosave");
        Assert.Contains("a scan would miss its records", Run("audit -m old").Error);
    }

    [Fact]
    public async Task An_audit_finds_a_missing_ttl_and_foreign_data_and_accepts_binary_records()
    {
        using var server = new RedisServer();
        using var binary = new RedisClient(Configure([server], ""), KvsEncoding.Binary);
        await binary.SetAsync("user:1", Value.Parse("""{"age":30}"""));
        server.Run("set", "basket:1", "{}");
        server.Run("hset", "basket:2", "a", "b");
        server.Run("hset", "basket:1:ce-lease:0", "a", "b");

        Assert.Equal(
            ["missing-ttl 1 basket:1", "unreadable 1 basket:2"],
            Run("audit -m new --format json")
                .Json["violations"]
                .AsArray()
                .Select(found => $"{found["rule"]} {found["count"]} {found["samples"][0]["record"]}")
        );
    }

    [Fact]
    public async Task A_lasting_value_is_not_moved_into_a_record_that_is_about_to_expire()
    {
        using var server = new RedisServer();
        using var redis = new RedisClient(Configure([server], ""));
        _folder.Write("old/app.yml", Shop.Replace("visits: }", "visits: { _store: { key: 'visits:${app.id}' } } }"));
        _folder.Write("new/app.yml", Shop);
        await redis.SetAsync("user:1", Value.Parse("""{"age":"30"}"""), TimeSpan.FromHours(1));
        await redis.SetAsync("visits:1", Value.Parse("5"));
        await redis.SetAsync("visits:2", Value.Parse("6"));

        Assert.Contains("1 changed, 0 already done, 1 left alone", Run("migrate old new --write --cleanup --backup b.jsonl").Out);
        Assert.Equal("5", $"{await redis.GetAsync("visits:1")}");
        Assert.Equal("""{"visits":6}""", $"{await redis.GetAsync("user:2")}");
    }

    [Theory]
    [InlineData("prefix: { _load: { client: Env, pick: PREFIX } }")]
    [InlineData("prefix: '${app.env.name}'\nenv: { _load: { client: Env, map: { name: PREFIX } }, name: local }")]
    [InlineData("prefix: { _load: { client: File, key: settings.json, pick: prefix } }")]
    public void A_prefix_from_the_profile_keeps_the_scan_out_of_other_environments(string prefix)
    {
        using var server = new RedisServer();
        ConfigurePrefix(server, prefix, """{ "PREFIX": "shop:test" }""");
        _folder.Write("settings.json", """{ "prefix": "shop:test" }""");

        var migration = Run("migrate old new --write --cleanup --backup b.jsonl");
        Assert.Equal(0, migration.Status);
        Assert.Contains("has the profile's value, \"shop:test\"", migration.Out);
        Assert.Contains("Audited 1 record: no violations.", Run("audit -m new").Out);
        Assert.Contains("Audited 0 records", Run("audit -m old").Out);
        Assert.Equal("""{"note":1}""", server.Run("get", "shop:test:basket:1").Trim());
        Assert.Equal("""{"note":2}""", server.Run("get", "prod:cart[1]").Trim());
        Assert.Equal("0", server.Run("exists", "prod:basket:1", "shop:test:cart[1]").Trim());
    }

    [Theory]
    [InlineData("prefix: { _load: { client: Env, pick: PREFIX } }", "{}", 1, "gives `app.prefix` no value")]
    [InlineData("prefix: { _load: { client: File, key: '${app.id}.json', pick: prefix } }", "{}", 0, "2 to change")]
    [InlineData("prefix: { _state: { secret: true }, _load: { client: Env, pick: P } }", """{ "P": "prod" }""", 0, "value, \"********\"")]
    public void A_prefix_may_be_missing_or_secret_or_depend_on_the_request(string prefix, string variables, int status, string expected)
    {
        using var server = new RedisServer();
        ConfigurePrefix(server, prefix, variables);

        var migration = Run("migrate old new");
        Assert.Equal(status, migration.Status);
        Assert.Contains(expected, migration.Out);
        Assert.Equal(expected == "2 to change", migration.Out.Contains("prod"));
    }

    [Theory]
    [InlineData("string", "integer", "user:1", """{"age":30}""")]
    [InlineData("user:$", "member:$", "member:1", """{"age":"30"}""")]
    [InlineData("_store: { client: KVS, key: 'user:", "_store: { client: KVS, key: 'cache:", "user:1", """{"age":"30"}""")]
    public void A_load_that_reads_its_own_store_restores_nothing(string was, string now, string storeKey, string expected)
    {
        const string Text = """
            id: { _load: { client: InMemory, key: id } }
            user:
              _store: { client: KVS, key: 'user:${id}' }
              _load: { client: KVS, key: 'user:${id}' }
              age: { _state: { type: string } }
            """;
        using var server = new RedisServer();
        Configure([server], "");
        _folder.Write("old/app.yml", Text);
        _folder.Write("new/app.yml", Text.Replace(was, now));
        server.Run("set", "user:1", """{"age":"30"}""");

        Assert.DoesNotMatch("Delete|Drop", Run("diff old new").Out);
        Assert.Equal(0, Run("migrate old new --write --cleanup --backup b.jsonl").Status);
        Assert.Equal(expected, server.Run("get", storeKey).Trim());
        Assert.Equal("1", server.Run("dbsize").Trim());
    }

    private void ConfigurePrefix(RedisServer server, string prefix, string variables)
    {
        _folder.Write(
            "context-engine.json",
            $$"""{ "profiles": { "test": { "kvs": { "url": "{{server.Url}}" }, "env": {{variables}} } } }"""
        );
        var text = $"{prefix}\n{Shop.Replace("\"cart[", "\"${prefix}:cart[")}";
        _folder.Write("old/app.yml", text);
        _folder.Write("new/app.yml", text.Replace("cart[${id}]", "basket:${id}"));
        server.Run("set", "shop:test:cart[1]", """{"note":1}""", "ex", "9000");
        server.Run("set", "prod:cart[1]", """{"note":2}""", "ex", "9000");
    }

    private static Task ForEachAsync(Func<int, ValueTask> work) =>
        Task.WhenAll(Enumerable.Range(0, Records).Select(id => work(id).AsTask()));

    private static async Task<int> CountAsync(Func<int, ValueTask<RawRecord>> read) =>
        (await Task.WhenAll(Enumerable.Range(0, Records).Select(id => read(id).AsTask()))).Count(record => record is not null);

    private string Configure(IReadOnlyList<RedisServer> nodes, string database)
    {
        foreach (var node in nodes)
            node.Run("acl", "setuser", "default", "-keys");
        _folder.Write("context-engine.json", $$"""{ "profiles": { "test": { "kvs": { "url": "{{nodes[0].Url}}{{database}}" } } } }""");
        _folder.Write("old/app.yml", Shop);
        _folder.Write("new/app.yml", Shop.Replace("cart[${id}]", "basket:${id}").Replace("string", "integer"));
        return nodes[0].Url + database;
    }

    private Outcome Run(string line) => CommandLine.Run(_folder.Path, line.Split(' '));
}
