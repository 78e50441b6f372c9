using System.Text.Json;
using System.Text.Json.Serialization;

namespace ContextEngine.Clients.Tests.Library;

public sealed partial class JsonTypeInfoTests
{
    [Fact]
    public async Task Generated_metadata_converts_as_leniently_as_reflection()
    {
        using var folder = new TempFolder();
        folder.Write("app.yml", "user:\n  _store: { client: InMemory, key: user }\nabsent:");
        var memory = new InMemoryClient { ["user"] = Parse("""{"team_id": "7", "is_admin": 1, "scores": ["1.5", 2], "zip": 1010}""") };
        var state = new State(new(new FileClient(folder.Path)), new() { InMemory = memory });

        var user = await state.GetAsync("app.user", Metadata.Default.User);
        Assert.Equal((7, true, "1010"), (user.TeamId, user.IsAdmin, user.Zip));
        Assert.Equal([1.5, 2], user.Scores);
        Assert.Null(await state.GetAsync("app.absent", Metadata.Default.User));

        Assert.True(await state.SetAsync("app.user", user with { TeamId = 8 }, Metadata.Default.User));
        Assert.Equal(8, memory["user"].As(Metadata.Default.User).TeamId);

        await state.SetAsync("app.user", Parse("""{"team_id": "seven"}"""));
        var error = await Assert.ThrowsAsync<JsonException>(async () => await state.GetAsync("app.user", Metadata.Default.User));
        Assert.StartsWith("The value of `app.user` cannot be converted to User.", error.Message);
    }

    private sealed record User(int TeamId, bool IsAdmin, double[] Scores, string Zip);

    [JsonSerializable(typeof(User))]
    private sealed partial class Metadata : JsonSerializerContext;
}
