using System.Text.Json.Nodes;
using ContextEngine.Lsp.Tests.Host;
using ContextEngine.Testing.Lsp;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Lsp.Tests.Features;

/// <summary>Sends every request of <see cref="FeatureList"/> about <see cref="PlantedSecrets"/>. A new request is covered by itself.</summary>
public sealed class SecretMarkerTests
{
    [Fact]
    public async Task No_reply_contains_a_secret()
    {
        using var web = new WebServer(PlantedSecrets.Answer);
        using var folder = PlantedSecrets.Write(web.Url);
        await using var server = await LspServer.StartAsync(folder.Path, new() { InitializationOptions = new { clientCommands = true } });
        var routes = new Routes(null);
        FeatureList.Register(routes);
        var files = Directory.GetFiles(folder.PathOf("broken")).Append(folder.PathOf("sound/app.yml")).ToList();
        files.ForEach(file => server.Open(file));
        var shown = await server.ShownAsync();
        var replies = shown.Values.Select(diagnostics => ("diagnostics", (JsonNode)diagnostics)).ToList();
        HashSet<string> answered = [];

        foreach (var file in files)
        {
            var (uri, lines) = (server.UriOf(file), File.ReadAllLines(file));
            var isSound = file == files[^1];
            foreach (var line in isSound ? Enumerable.Range(0, lines.Length) : [lines.Length - 1])
            {
                var name = lines[line].Split(':')[0];
                var parameters = Parameters(uri, line, lines[line], $"app.{name}", shown.GetValueOrDefault(uri));
                foreach (var method in routes.Methods)
                {
                    try
                    {
                        replies.Add((method, await server.RequestAsync(method, parameters)));
                        answered.Add(method);
                    }
                    catch (LspErrorException error)
                    {
                        replies.Add((method, error.Message));
                    }
                }
            }
        }
        foreach (var key in PlantedSecrets.Keys)
            replies.Add(("evaluate", await server.EvaluateAsync(key, new { uri = server.UriOf("sound/app.yml") })));
        replies.AddRange(server.TakeNotifications("window/logMessage").Select(message => ("log", message)));

        // A request that is left here needs another field in Parameters.
        Assert.Empty(routes.Methods.Except(answered));
        Assert.Contains(replies, reply => reply.Item1 == "textDocument/hover" && reply.Item2?.ToString().Contains("********") == true);
        var leaks = replies.SelectMany(reply => Leaks(reply.Item2), (reply, leak) => $"{reply.Item1}: {leak}").Distinct().ToList();
        Assert.True(leaks.Count == 0, string.Join('\n', leaks));
    }

    // The fields of all requests together. Each handler reads the ones that it knows.
    private static object Parameters(string uri, int line, string text, string key, JsonArray diagnostics)
    {
        var position = new { line, character = text.Length - text.TrimStart().Length + 1 };
        var range = new { start = new { line, character = 0 }, end = new { line, character = text.Length } };
        var data = new { uri, key };
        return new
        {
            textDocument = new { uri },
            uri,
            key,
            position,
            positions = new[] { position },
            range,
            context = new
            {
                includeDeclaration = true,
                triggerKind = 1,
                diagnostics = diagnostics ?? [],
            },
            newName = "renamed",
            query = "",
            scope = "set",
            files = new[] { new { oldUri = uri, newUri = uri.Replace(".yml", "2.yml") } },
            item = new
            {
                name = key,
                kind = 20,
                uri,
                range,
                selectionRange = range,
                data,
            },
            data,
        };
    }

    // An edit has to repeat the text that it puts in quotes. It goes only into the file that the text came from.
    private static IEnumerable<string> Leaks(JsonNode node) =>
        node switch
        {
            JsonObject fields => fields.Where(field => field.Key != "newText").SelectMany(field => Leaks(field.Value)),
            JsonArray items => items.SelectMany(Leaks),
            _ => node?.ToString() is { } text && text.Contains(PlantedSecrets.Marker, StringComparison.OrdinalIgnoreCase) ? [text] : [],
        };
}
