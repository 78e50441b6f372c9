using ContextEngine.Lsp.Hosting;
using ContextEngine.Manifests.Text;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Server.Capabilities;

namespace ContextEngine.Lsp.Documents;

/// <summary>Handles open, change, save and close notifications. It avoids reflection, because they arrive on each keystroke.</summary>
internal sealed class DocumentSync(Session session)
{
    public void Register(Routes routes)
    {
        routes.Declare(capabilities =>
            capabilities.TextDocumentSync = new TextDocumentSyncOptions
            {
                OpenClose = true,
                Change = TextDocumentSyncKind.Incremental,
                Save = true,
            }
        );
        routes.Notification(TextDocumentNames.DidOpen, Open);
        routes.Notification(TextDocumentNames.DidChange, Change);
        routes.Notification(TextDocumentNames.DidSave, Save);
        routes.Notification(TextDocumentNames.DidClose, Close);
    }

    private void Open(JToken json)
    {
        var uri = json.RequiredTextAt("textDocument.uri");
        var text = new SourceText(json.RequiredTextAt("textDocument.text"));
        var document = new OpenDocument(uri, session.Documents.PathOf(uri), text, json.IntegerAt("textDocument.version") ?? 0);
        Set(document);
    }

    private void Change(JToken json)
    {
        var document = DocumentOf(json);
        var text = document.Text;
        foreach (var change in json.ListAt("contentChanges"))
        {
            var inserted = change.RequiredTextAt("text");
            text = change.At("range") is { } range ? text.Replace(SpanOf(text, range), inserted) : new(inserted);
        }
        Set(document with { Text = text, Version = json.IntegerAt("textDocument.version") ?? document.Version + 1 });
    }

    private void Save(JToken json)
    {
        var path = session.Documents.PathOf(json.RequiredTextAt("textDocument.uri"));
        session.Workspace.DiskChanged(path);
        session.Code.DiskChanged(path, createdOrDeleted: false);
        session.Publisher.Wake();
    }

    private void Close(JToken json)
    {
        var document = DocumentOf(json);
        session.Documents.Close(document);
        session.Publisher.Wake(cancelCurrent: true);
    }

    private void Set(OpenDocument document)
    {
        session.Documents.Set(document);
        session.Publisher.Wake(cancelCurrent: true);
    }

    private OpenDocument DocumentOf(JToken json)
    {
        var uri = json.RequiredTextAt("textDocument.uri");
        return session.Documents.Named(uri) ?? throw new RequestFailedException($"{uri} is not open.");
    }

    private static TextSpan SpanOf(SourceText text, JToken range)
    {
        var start = OffsetOf(text, range.At("start"));
        var end = OffsetOf(text, range.At("end"));
        return new(Math.Min(start, end), Math.Max(start, end));
    }

    private static int OffsetOf(SourceText text, JToken? position) =>
        text.OffsetOf(new LinePosition(position.IntegerAt("line") ?? 0, position.IntegerAt("character") ?? 0));
}
