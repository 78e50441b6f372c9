namespace ContextEngine.Clients.Tests.Local;

public sealed class InMemoryTests
{
    [Fact]
    public async Task Clients_with_the_same_first_contents_share_nothing()
    {
        var first = new Dictionary<string, Value> { ["user"] = 7 };
        var (one, other) = (new InMemoryClient(first), new InMemoryClient(first));
        await one.SetAsync("held", Value.Null);
        Assert.True(await one.DeleteAsync("user"));
        Assert.False(await one.DeleteAsync("user"));

        Assert.Equal(Value.Null, await one.GetAsync("held"));
        Assert.Null(await other.GetAsync("held"));
        Assert.Equal(Parse("7"), await other.GetAsync("user"));
    }
}
