using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Positions;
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

    private static List<Location>? Find(RequestContext context, ReferenceParams request) =>
        context.CursorAt(request) is var (set, manifest, offset)
            ? References
                .At(set, manifest, offset, request.Context?.IncludeDeclaration == true)
                .ConvertAll(use => context.LocationOf(use.In, use.Span))
            : null;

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
