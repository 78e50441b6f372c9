using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>A file of a large set is first checked against only the files that it needs.</summary>
public sealed class LargeSetTests : IDisposable
{
    private const string Record = "rates:\n  _store: { client: KVS, key: rates, ttl: 60 }\n";

    // No workspace folder, so that only opening the file loads the set.
    private static readonly LspOptions NoFolder = new() { Folders = [] };

    private readonly TempFolder _folder = new TempFolder().WithSet();

    public LargeSetTests()
    {
        for (var i = 0; i < 100; i++)
            _folder.Write($"part_{i}.yml", Samples.Request);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_conflict_with_an_unrelated_file_follows_the_first_diagnostics()
    {
        _folder.Write("unrelated.yml", Record);
        await using var server = await LspServer.StartAsync(_folder.Path, NoFolder);

        server.Open("shop.yml", Samples.ShopWithTypo + Record);
        await server.IdleAsync();

        var published = server
            .TakeNotifications("textDocument/publishDiagnostics")
            .Where(file => (string)file["uri"] == server.UriOf("shop.yml"));
        Assert.Equal(
            [
                ["unknown-key"],
                ["unknown-key", "store-key-collision"],
            ],
            published.Select(file => file["diagnostics"].AsArray().Codes())
        );
    }

    [Fact]
    public async Task Closing_the_file_at_once_leaves_nothing_of_its_unsaved_text()
    {
        await using var server = await LspServer.StartAsync(_folder.Path, NoFolder);

        server.Open("shop.yml", Samples.ShopWithTypo);
        await server.DiagnosticsAsync("shop.yml");
        server.Close("shop.yml");

        Assert.Empty(await server.ShownAsync());
    }
}
