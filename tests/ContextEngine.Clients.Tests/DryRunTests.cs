using ContextEngine.Clients.Tests.Kvs;

namespace ContextEngine.Clients.Tests;

public sealed class DryRunTests : KvsContract
{
    private readonly EmbeddedKvsClient _real = new();
    private readonly ManualClock _clock = new();

    public DryRunTests() => Client = new DryRunKvsClient(_real, _clock);

    protected override IKvsClient Client { get; }

    [Fact]
    public async Task Kvs_writes_are_visible_only_to_later_dry_run_reads()
    {
        await _real.SetAsync("record", Parse("""{"a":1}"""));
        await _real.SetAsync("deleted", 1);
        await Client.UpdateAsync("record", old => With(old, "b", 2), TimeSpan.FromSeconds(5));
        Assert.True(await Client.DeleteAsync("deleted"));

        Assert.Equal(Parse("""{"a":1,"b":2}"""), await Client.GetAsync("record"));
        Assert.Null(await Client.GetAsync("deleted"));
        _clock.Seconds = 5;
        Assert.Null(await Client.GetAsync("record"));
        Assert.Equal(Parse("""{"a":1}"""), await _real.GetAsync("record"));
        Assert.NotNull(await _real.GetAsync("deleted"));
    }

    [Fact]
    public async Task Redis_is_not_written_but_its_encoding_and_outages_still_apply()
    {
        using var server = new RedisServer();
        using var redis = new RedisClient(server.Url, KvsEncoding.Binary);
        server.Run("set", "garbled", "{");
        var kvs = DryRun.Over(new() { Kvs = redis }).Kvs;
        await kvs.SetAsync("garbled", 1);
        await kvs.UpdateAsync("new", _ => 2);
        Assert.Equal(Parse("\"1\""), await kvs.GetAsync("garbled"));
        Assert.Equal(("1", "{"), (server.Run("dbsize"), server.Run("get", "garbled")));

        server.Kill();
        await Fails(async () => await kvs.SetAsync("other", 1), "Redis at");
    }

    [Fact]
    public async Task Files_on_disk_are_not_changed()
    {
        using var folder = new TempFolder();
        folder.Write("kept.json", [1]);
        folder.Write("deleted.json", [1]);
        var files = DryRun.Over(new() { File = new FileClient(folder.Path) }).File;
        await files.UpdateAsync("./kept.json", old => [.. old, 2]);
        await files.SetAsync("new.json", [3]);
        await files.SetAsync("below/deep.json", [4]);
        Assert.True(await files.DeleteAsync("deleted.json"));

        Assert.Equal([1, 2], await files.GetAsync("kept.json"));
        Assert.Null(await files.GetAsync("deleted.json"));
        Assert.Equal(["kept.json", "new.json"], await files.ListAsync());
        Assert.Equal(
            [
                [1],
                [1],
            ],
            Directory.GetFileSystemEntries(folder.Path).Select(File.ReadAllBytes)
        );
    }

    [Fact]
    public async Task Http_sends_nothing_but_get()
    {
        using var server = new WebServer(_ => new(200, "1"));
        using var real = new JsonHttpClient(handler => handler.UseProxy = false);
        var http = DryRun.Over(new() { Http = real }).Http;
        Dictionary<string, string> none = [];
        await http.SetAsync(server.Url + "/a", none, 2);
        Assert.True(await http.DeleteAsync(server.Url + "/b", none));

        Assert.Equal(Parse("2"), await http.GetAsync(server.Url + "/a", none));
        Assert.Null(await http.GetAsync(server.Url + "/b", none));
        Assert.Equal("GET", Assert.Single(server.Requests).Method);
    }
}
