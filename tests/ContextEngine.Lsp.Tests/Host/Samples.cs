using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>Small manifests for the tests of the host.</summary>
internal static class Samples
{
    public const string Request = """
        user_id:
          _load:
            client: InMemory
            key: user

        """;

    /// <summary>A manifest that needs <see cref="Request"/> in the same folder, as request.yml.</summary>
    public const string Shop = """
        user:
          _load:
            client: InMemory
            key: "user:${request.user_id}"
        greeting: "Hello ${user}"

        """;

    /// <summary>The shop manifest with one <c>unknown-key</c> diagnostic.</summary>
    public static readonly string ShopWithTypo = Shop.Replace("user_id", "user_ID");

    /// <summary>A client that watches files itself, so that the server learns only what a test tells it.</summary>
    public static readonly LspOptions Watching = new()
    {
        Capabilities = new { workspace = new { didChangeWatchedFiles = new { dynamicRegistration = true } } },
    };

    public const int Created = 1,
        Changed = 2,
        Deleted = 3;

    public static TempFolder WithSet(this TempFolder folder, string name = ".", string shop = Shop)
    {
        folder.Write($"{name}/request.yml", Request);
        folder.Write($"{name}/shop.yml", shop);
        return folder;
    }

    public static string[] Codes(this JsonArray diagnostics) => [.. diagnostics.Select(diagnostic => (string)diagnostic["code"])];

    public static async Task<string[]> ShownUrisAsync(this LspServer server) => [.. (await server.ShownAsync()).Keys];

    /// <summary>Evaluates a key of shop.yml, with any further fields of the command.</summary>
    public static async Task<JsonNode> EvaluateAsync(this LspServer server, string key, object more = null)
    {
        var id = await server.StartEvaluatingAsync(key, more);
        return await server.EvaluatedAsync(id);
    }

    public static async Task<string> StartEvaluatingAsync(this LspServer server, string key, object more = null)
    {
        var id = Guid.NewGuid().ToString();
        var arguments = System.Text.Json.JsonSerializer.SerializeToNode(more ?? new { }).AsObject();
        (arguments["id"], arguments["key"]) = (id, key);
        arguments["uri"] ??= server.UriOf("shop.yml");
        await server.ExecuteAsync("contextEngine.server.evaluate", arguments);
        return id;
    }

    public static async Task<JsonNode> EvaluatedAsync(this LspServer server, string id) =>
        (await server.NotificationAsync("contextEngine/evaluated", evaluated => (string)evaluated["id"] == id))["result"];
}
