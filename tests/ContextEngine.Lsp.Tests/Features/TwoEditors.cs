using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Features;

/// <summary>One workspace in two servers: for a client that declares only code action literals, and for one that declares what VS Code does.</summary>
public sealed class TwoEditors : IAsyncLifetime
{
    public const string Shop = "a (b)/shop.yml",
        Page = "a (b)/page.yml",
        Compose = "a (b)/compose.yml",
        Configuration = "context-engine.json";

    public const string BareCapabilities = """
        {"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor", "source"]}}}}}
        """;

    private const string RichCapabilities = """
        {
          "workspace": {"workspaceEdit": {"documentChanges": true, "resourceOperations": ["create", "rename"]}},
          "textDocument": {
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor", "source"]}}},
            "definition": {"linkSupport": true},
            "completion": {"completionItem": {"snippetSupport": true, "documentationFormat": ["markdown"]}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}
          }
        }
        """;

    private readonly TempFolder _folder = new();

    public LspServer Bare { get; private set; }

    public LspServer Rich { get; private set; }

    public async ValueTask InitializeAsync()
    {
        _folder.Write(
            Shop,
            """
            id:
            user:
              _load:
                client: file
                key: ${id}.json
                map: {name: full_name}
              # What pages call the user.
              name:
            """.ReplaceLineEndings("\n")
        );
        _folder.Write(Page, "title: Hi ${shop.user.name}\nplan: ${billing.plan}\nlast:\n  _state: {default: 1}\n  \n");
        _folder.Write(Compose, "services:\n  web:\n    image: ${IMAGE}\n");
        _folder.Write(Configuration, """{"profiles": {"local": {"inputs": {"shop.id": 7}}}}""");
        var rich = LspServer.StartAsync(
            _folder.Path,
            new()
            {
                Capabilities = JsonNode.Parse(RichCapabilities),
                InitializationOptions = new { clientCommands = true, settings = new { inlayHints = new { sources = false } } },
            }
        );
        (Bare, Rich) = (await LspServer.StartAsync(_folder.Path, new() { Capabilities = JsonNode.Parse(BareCapabilities) }), await rich);
        foreach (var file in new[] { Shop, Page, Compose })
        {
            Bare.Open(file);
            Rich.Open(file);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Bare.DisposeAsync();
        await Rich.DisposeAsync();
        _folder.Dispose();
    }
}
