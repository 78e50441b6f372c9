namespace ContextEngine.Clients.Tests.Kvs;

/// <summary>Tests that every key-value client must pass.</summary>
public abstract class KvsContract
{
    protected abstract IKvsClient Client { get; }

    [Theory]
    [InlineData("""{"big":123456789012345678901234567890,"exact":1.10,"text":"1","no":false,"list":[null,"東京"]}""")]
    [InlineData("null")]
    [InlineData("\"\"")]
    public async Task A_value_comes_back_as_it_was_set_until_it_is_deleted(string json)
    {
        var key = NewKey() + " \r\n鍵";
        Assert.Null(await Client.GetAsync(key));
        await Client.SetAsync(key, Parse(json));
        Assert.Equal(json, (await Client.GetAsync(key)).ToString());
        Assert.True(await Client.DeleteAsync(key));
        Assert.False(await Client.DeleteAsync(key));
        Assert.Null(await Client.GetAsync(key));
    }

    [Fact]
    public async Task An_update_sees_the_current_value_and_may_write_nothing()
    {
        var key = NewKey();
        await Client.UpdateAsync(key, _ => null);
        Assert.Null(await Client.GetAsync(key));

        await Client.SetAsync(key, 1);
        await Client.UpdateAsync(key, old => old is null ? null : (Value)(old.As<int>() + 1));
        await Client.UpdateAsync(key, old => old is null ? (Value)99 : null);
        Assert.Equal(Parse("2"), await Client.GetAsync(key));
    }

    [Fact]
    public async Task An_exception_in_the_change_passes_through_and_changes_nothing()
    {
        var key = NewKey();
        await Client.SetAsync(key, "old");
        await Assert.ThrowsAsync<FormatException>(async () => await Client.UpdateAsync(key, _ => throw new FormatException()));
        Assert.Equal("old", (await Client.GetAsync(key)).Text);
    }

    [Fact]
    public async Task Concurrent_updates_lose_nothing()
    {
        var key = NewKey();
        await Task.WhenAll(
            Enumerable.Range(0, 30).Select(i => Task.Run(async () => await Client.UpdateAsync(key, old => With(old, $"f{i}", i))))
        );
        Assert.Equal(30, (await Client.GetAsync(key)).Fields.Count);
    }

    [Fact]
    public async Task A_value_or_ttl_outside_the_limits_is_not_written()
    {
        var deep = Enumerable.Range(0, 300).Aggregate(Value.Null, (inner, _) => Value.List([inner]));
        await Fails(async () => await Client.SetAsync(NewKey(), deep), "nests deeper", failure: ClientFailure.BadData);
        await Fails(async () => await Client.SetAsync(NewKey(), new string('x', 17 << 20)), "over 16 MiB", failure: ClientFailure.TooLarge);
        await Fails(async () => await Client.SetAsync(NewKey(), 1, TimeSpan.Zero), "TTL must be greater than 0");
    }
}
