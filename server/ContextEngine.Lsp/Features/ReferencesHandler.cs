using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Code;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class ReferencesHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => (capabilities.ReferencesProvider, capabilities.DocumentHighlightProvider) = (true, true));
        routes.Request<ReferenceParams, List<Location>?>(TextDocumentNames.References, Find);
        routes.Request<DocumentHighlightParams, List<DocumentHighlight>?>(TextDocumentNames.DocumentHighlight, Highlight);
    }

    /// <summary>The references to a key in manifests, and then those in other files.</summary>
    public static List<Location> To(RequestContext context, KeyUseIndex uses, ManifestSet set, Key key, bool withDeclaration)
    {
        var keys = References.KeysSharingDeclaration(key);
        return
        [
            .. References.To(set, key, set.Manifests, withDeclaration).Select(use => context.LocationOf(use.In, use.Span)),
            .. uses.SegmentsIn(set, key.Manifest)
                .Where(segment => keys.Contains(segment.Key))
                .Select(segment => new Location
                {
                    Uri = context.UriOf(segment.In.File.Path),
                    Range = segment.In.File.Text.RangeOf(segment.Span),
                }),
        ];
    }

    private static List<Location>? Find(RequestContext context, ReferenceParams request)
    {
        if (context.KeyAt(request.TextDocument.Uri, request.Position) is not var (set, key, _))
            return context.FileAt(request.TextDocument.Uri) is null ? null : [];
        var uses = context.Session.Code.AllKeyUses(context.Snapshot, context.Cancellation);
        return To(context, uses, set, key, request.Context?.IncludeDeclaration == true);
    }

    private static List<DocumentHighlight>? Highlight(RequestContext context, DocumentHighlightParams request)
    {
        // Null, unlike an empty list, lets the editor fall back on matching words.
        if (
            context.CursorAt(request) is not var (set, manifest, offset)
            || References.Highlights(set, manifest, offset) is not [_, ..] uses
        )
            return null;
        return uses.ConvertAll(use => new DocumentHighlight
        {
            Range = manifest.Text.RangeOf(use.Span),
            Kind = use.Kind == MentionKind.Placeholder ? DocumentHighlightKind.Read : DocumentHighlightKind.Write,
        });
    }
}
