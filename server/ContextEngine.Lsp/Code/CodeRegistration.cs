using ContextEngine.Analysis.Code;
using ContextEngine.Lsp.Hosting;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Server.Capabilities;

namespace ContextEngine.Lsp.Code;

/// <summary>
/// Registers with VS Code for the few requests that concern code files. If its document selector listed those languages instead, the
/// server would also compete with their own extensions for tokens, folding, symbols and rename.
/// </summary>
internal static class CodeRegistration
{
    public static void Register(Session session)
    {
        // Other editors choose the file types in their own settings, and some would restrict a static capability to this selector.
        if (!session.Client.HasCommands || !session.Client.Supports("textDocument.synchronization.dynamicRegistration"))
            return;
        (string, JObject)[] methods =
        [
            (TextDocumentNames.DidChange, new() { ["syncKind"] = (int)TextDocumentSyncKind.Incremental }),
            (TextDocumentNames.DidSave, []),
            (TextDocumentNames.DidClose, []),
            (TextDocumentNames.DidOpen, []),
            (TextDocumentNames.Hover, []),
            (TextDocumentNames.Definition, []),
            (TextDocumentNames.References, []),
            (TextDocumentNames.Completion, new() { ["triggerCharacters"] = new JArray("\"", "'", ".") }),
            (TextDocumentNames.CodeAction, new() { ["codeActionKinds"] = new JArray("quickfix") }),
        ];
        var selector = new JArray(new JObject { ["scheme"] = "file", ["pattern"] = $"**/{CodeLanguages.Glob}" });
        session.InBackground("Registering for application code", () => session.Connection.RegisterAsync("in code", selector, methods));
    }
}
