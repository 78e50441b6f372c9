namespace ContextEngine.Clients.Tests.Local;

public sealed class InMemoryTests
{
    [Fact]
    public async Task Clients_with_the_same_initial_values_share_nothing()
    {
        var first = new Dictionary<string, Value> { ["user"] = 7 };
        var (one, other) = (new InMemoryClient(first), new InMemoryClient(first));
        await one.SetAsync("empty", Value.Null);
        Assert.True(await one.DeleteAsync("user"));
        Assert.False(await one.DeleteAsync("user"));

        Assert.Equal(Value.Null, await one.GetAsync("empty"));
        Assert.Null(await other.GetAsync("empty"));
        Assert.Equal(Parse("7"), await other.GetAsync("user"));
    }
}
