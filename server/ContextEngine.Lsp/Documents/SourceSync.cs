using System.Buffers;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Server.Capabilities;

namespace ContextEngine.Lsp.Documents;

/// <summary>Asks the client to send the unsaved text of the source files that checks have read, and of no other SQL or JSON files.</summary>
internal sealed class SourceSync(Session session)
{
    private static readonly SearchValues<char> SpecialInGlob = SearchValues.Create("*?[]{}");

    private readonly HashSet<string> _names = [];

    public void RegisterNewFiles()
    {
        JArray? selector = null;
        foreach (var path in session.Workspace.SourceDisk.Files)
        {
            // The client already sends YAML files and the configuration. A glob pattern cannot escape its special characters.
            var name = Path.GetFileName(path);
            if (
                _names.Add(name)
                && !FolderListing.IsYaml(name)
                && name != Configuration.FileName
                && !name.AsSpan().ContainsAny(SpecialInGlob)
            )
                (selector ??= []).Add(new JObject { ["scheme"] = "file", ["pattern"] = $"**/{name}" });
        }
        if (selector is null || !session.Client.Supports("textDocument.synchronization.dynamicRegistration"))
            return;

        // The whole text is requested, because a file that matches two registrations gets each change twice.
        (string, JObject)[] methods =
        [
            (TextDocumentNames.DidChange, new() { ["syncKind"] = (int)TextDocumentSyncKind.Full }),
            (TextDocumentNames.DidClose, []),
            (TextDocumentNames.DidOpen, []),
        ];
        var idSuffix = $"{_names.Count}";
        session.InBackground("Registering for source files", () => session.Connection.RegisterAsync(idSuffix, selector, methods));
    }
}
