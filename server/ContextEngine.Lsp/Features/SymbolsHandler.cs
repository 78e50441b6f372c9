using ContextEngine.Editor;
using ContextEngine.Editor.DocumentSymbols;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>Provides document symbols (a file's outline) and workspace symbols (a search for keys).</summary>
internal static class SymbolsHandler
{
    private const int MaxResults = 500;

    public static void Register(Routes routes)
    {
        routes.Declare(capabilities =>
        {
            capabilities.DocumentSymbolProvider = new DocumentSymbolRegistrationOptions.StaticOptions { Label = "Context Engine" };
            capabilities.WorkspaceSymbolProvider = true;
        });
        routes.Request<DocumentSymbolParams, object?>(TextDocumentNames.DocumentSymbol, InFile);
        routes.Request<WorkspaceSymbolParams, List<SymbolInformation>>(WorkspaceNames.WorkspaceSymbol, InWorkspace, needsIndex: true);
    }

    private static object? InFile(RequestContext context, DocumentSymbolParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not { } file)
            return null;
        var outline = DocumentOutline.Of(file.Manifest);
        return context.Client.Supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")
            ? outline.ConvertAll(Nested)
            : outline.SelectMany(KeysOf).Select(key => Flat(context, key, key.Name, key.Parent?.Path)).ToList();
    }

    private static List<SymbolInformation> InWorkspace(RequestContext context, WorkspaceSymbolParams request)
    {
        // Skip diff views. Each is a set of its own, so its keys would be listed twice.
        var sets = context.Snapshot.Sets.Where(set => CanonicalPath.IsOnDisk(set.Path)).Select(set => set.Manifests);
        return KeySearch.InSets(sets, request.Query ?? "", MaxResults).ConvertAll(key => Flat(context, key, key.Path, container: null));
    }

    private static IEnumerable<Key> KeysOf(OutlineNode node) => node.Children.SelectMany(KeysOf).Prepend(node.Key);

    private static DocumentSymbol Nested(OutlineNode node) =>
        new()
        {
            Name = DocumentOutline.LabelOf(node.Key.Name),
            Detail = DocumentOutline.DetailOf(node.Key),
            Kind = ProtocolConversions.KindOf(node.Key),
            Tags = TagsOf(node.Key),
            Range = node.Key.Manifest.Text.RangeOf(node.Key.Entry.Span),
            SelectionRange = node.Key.Manifest.Text.RangeOf(node.Key.NameSpan),
            Children = node.Children.Count == 0 ? null : new(node.Children.Select(Nested)),
        };

    private static SymbolInformation Flat(RequestContext context, Key key, string name, string? container) =>
        new()
        {
            Name = DocumentOutline.LabelOf(name),
            ContainerName = container,
            Kind = ProtocolConversions.KindOf(key),
            Tags = TagsOf(key),
            Location = context.LocationOf(key.Manifest, key.NameSpan),
        };

    private static Container<SymbolTag>? TagsOf(Key key) => key.Deprecated is null ? null : new(SymbolTag.Deprecated);
}
