namespace ContextEngine.Clients.Tests.EndToEnd;

public sealed class ProcessTests : IDisposable
{
    private const int FieldsEach = 60;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("KVS")]
    [InlineData("File")]
    public async Task Two_processes_that_set_different_fields_of_one_record_lose_none(string client)
    {
        var fields = string.Concat(Enumerable.Range(0, FieldsEach).Select(i => $"  a{i}:\n  b{i}:\n"));
        _folder.Write("app.yml", $"record:\n  _store: {{client: {client}, key: {Guid.NewGuid():N}.json}}\n{fields}");
        var url = client == "KVS" ? RedisServer.Shared.Url : "memory:";
        using ChildProcess first = ChildProcess.Probe(_folder, url),
            second = ChildProcess.Probe(_folder, url);
        await Task.WhenAll(first.AskAsync("get app.record"), second.AskAsync("get app.record"));

        await Task.WhenAll(SetAll(first, "a"), SetAll(second, "b"));
        Assert.Equal(2 * FieldsEach, Parse(await first.AskAsync("get app.record")).Fields.Count);

        static async Task SetAll(ChildProcess process, string prefix)
        {
            for (var i = 0; i < FieldsEach; i++)
                Assert.Equal("True", await process.AskAsync($"set app.record.{prefix}{i} x"));
        }
    }

    [Fact]
    public async Task A_writer_that_is_killed_leaves_a_complete_file_and_no_lock()
    {
        _folder.Write("app.yml", "record:\n  _store: {client: File, key: data/record.json}\n  kept:\n  large:\n");
        var path = _folder.Write("data/record.json", """{"kept": "yes"}""");
        string[] TemporaryFiles() => Directory.GetFiles(_folder.PathOf("data"), "*.tmp");

        // A kill can miss the write. One that interrupts it leaves the temporary file behind.
        for (var attempt = 0; TemporaryFiles().Length == 0; attempt++)
        {
            Assert.True(attempt < 30, "No kill came during a write.");
            using var writer = ChildProcess.Probe(_folder);
            await writer.AskAsync("rewrite app.record.large");
            Assert.True(SpinWait.SpinUntil(() => TemporaryFiles().Length > 0, Wait.Limit));
            writer.Kill();

            var record = Value.Parse(File.ReadAllBytes(path));
            Assert.Equal(("yes", 2_000_000), (record["kept"].Text, record["large"].Text.Length));
        }

        using var next = ChildProcess.Probe(_folder);
        Assert.Equal("True", await next.AskAsync("set app.record.large small"));
        Assert.Equal([path], Directory.GetFiles(_folder.PathOf("data")));
    }

    [Fact]
    public async Task No_driver_is_loaded_before_its_first_use()
    {
        string[] drivers = ["Microsoft.Data.Sqlite", "MySqlConnector", "Npgsql", "StackExchange.Redis"];
        _folder.Write("app.sql", "CREATE TABLE t AS SELECT 1 AS n");
        _folder.Write(
            "app.yml",
            """
            plain: 1
            row:
              _load: {client: Db, connection: "sqlite:app.sql", table: t, map: {n: n}}
            entry:
              _store: {client: KVS, key: never-set}
            """
        );
        using var probe = ChildProcess.Probe(_folder, RedisServer.Shared.Url);
        Assert.Empty(await LoadedAfter("app.plain"));
        Assert.Equal(["Microsoft.Data.Sqlite"], await LoadedAfter("app.row"));
        Assert.Equal(["Microsoft.Data.Sqlite", "StackExchange.Redis"], await LoadedAfter("app.entry"));

        async Task<IEnumerable<string>> LoadedAfter(string key)
        {
            await probe.AskAsync($"get {key}");
            return drivers.Intersect((await probe.AskAsync("assemblies")).Split(' '));
        }
    }
}
