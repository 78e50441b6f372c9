namespace ContextEngine.Clients.Tests.Kvs;

public sealed class EmbeddedKvsTests : KvsContract
{
    private readonly ManualClock _clock = new();

    public EmbeddedKvsTests() => Client = new(timeProvider: _clock);

    protected override EmbeddedKvsClient Client { get; }

    [Fact]
    public async Task An_entry_keeps_its_ttl_through_writes_that_give_none()
    {
        await Client.SetAsync("key", 1, TimeSpan.FromSeconds(10));
        _clock.Seconds = 9;
        await Client.SetAsync("key", 2);
        Assert.Equal(Parse("2"), await Client.GetAsync("key"));

        _clock.Seconds = 10;
        Assert.Null(await Client.GetAsync("key"));
        Assert.False(await Client.DeleteAsync("key"));

        await Client.SetAsync("key", 3);
        _clock.Seconds = 1_000_000;
        Assert.Equal(Parse("3"), await Client.GetAsync("key"));
    }

    [Fact]
    public async Task Expired_entries_do_not_accumulate()
    {
        for (; _clock.Seconds < 10_000; _clock.Seconds++)
            await Client.SetAsync($"key{_clock.Seconds}", 1, TimeSpan.FromSeconds(5));
        Assert.InRange(Client.Count, 1, 1024);
    }

    [Fact]
    public async Task With_the_binary_encoding_scalars_come_back_as_strings()
    {
        var client = KvsClient.Create("memory:", KvsEncoding.Binary);
        await client.SetAsync("key", Parse("[1,true,null]"));
        Assert.Equal(Parse("""["1","true",null]"""), await client.GetAsync("key"));
    }
}
