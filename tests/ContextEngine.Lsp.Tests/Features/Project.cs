using System.Text.Json.Nodes;
using ContextEngine.Manifests.Text;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Features;

/// <summary>Files in a scratch folder with a server on them. Positions are given as text, with <c>|</c> for the cursor.</summary>
internal sealed class Project : IAsyncDisposable
{
    private const string Capabilities = """
        {
          "workspace": {
            "applyEdit": true,
            "didChangeWatchedFiles": {"dynamicRegistration": true},
            "workspaceEdit": {"documentChanges": true, "resourceOperations": ["create", "rename"]}
          },
          "textDocument": {
            "synchronization": {"dynamicRegistration": true},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor", "source"]}}}
          }
        }
        """;

    private readonly Dictionary<string, string> _buffers = [];

    public Project(params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
            Folder.Write(name, text);
    }

    public TempFolder Folder { get; } = new();

    public LspServer Server { get; private set; }

    public async Task<LspServer> StartAsync(Action<JsonNode> adjust = null, Func<string, JsonNode, object> answer = null)
    {
        var capabilities = JsonNode.Parse(Capabilities);
        adjust?.Invoke(capabilities);
        Server = LspServer.Launch(Folder.Path);
        Server.Answer = answer ?? Server.Answer;
        await Server.InitializeAsync(new() { Capabilities = capabilities, InitializationOptions = new { clientCommands = true } });
        await Server.IdleAsync();
        return Server;
    }

    public void Open(string file, string text) => Server.Open(file, _buffers[file] = text);

    public string TextOf(string file) => _buffers.GetValueOrDefault(file) ?? File.ReadAllText(Folder.PathOf(file));

    public Task<JsonNode> AskAsync(string method, string file, string marked, string newName = null)
    {
        var text = TextOf(file);
        Assert.Contains(marked.Replace("|", ""), text);
        var (line, character) = new SourceText(text).PositionOf(
            text.IndexOf(marked.Replace("|", ""), StringComparison.Ordinal) + marked.IndexOf('|')
        );
        var position = new { line, character };
        return Server.RequestAsync(
            $"textDocument/{method}",
            new
            {
                textDocument = new { uri = Server.UriOf(file) },
                position,
                range = new { start = position, end = position },
                newName,
            }
        );
    }

    /// <summary>The text of each file that a workspace edit changes, as it would be afterwards.</summary>
    public Dictionary<string, string> After(JsonNode edit) =>
        edit["documentChanges"]
            .AsArray()
            .Where(change => change["edits"] is not null)
            .ToDictionary(change => NameOf(change["textDocument"]["uri"]), Apply);

    public string NameOf(JsonNode uri) => ((string)uri)[(Server.UriOf(".").Length + 1)..];

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Folder.Dispose();
    }

    private string Apply(JsonNode change)
    {
        var text = new SourceText(TextOf(NameOf(change["textDocument"]["uri"])));
        foreach (var edit in change["edits"].AsArray().OrderByDescending(edit => OffsetOf(edit["range"]["start"])).ToList())
            text = text.Replace(new(OffsetOf(edit["range"]["start"]), OffsetOf(edit["range"]["end"])), (string)edit["newText"]);
        return text.Content;

        int OffsetOf(JsonNode position) => text.OffsetOf(new LinePosition((int)position["line"], (int)position["character"]));
    }
}
