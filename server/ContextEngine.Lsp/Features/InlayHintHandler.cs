using ContextEngine.Editor.InlayHints;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class InlayHintHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.InlayHintProvider = true);
        routes.Request<InlayHintParams, List<InlayHint>?>(TextDocumentNames.InlayHint, Answer);
    }

    private static List<InlayHint>? Answer(RequestContext context, InlayHintParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not { Manifest: var manifest })
            return null;
        var shortPaths = context.Settings.IsOn("inlayHints.shortPaths");
        var sources = context.Settings.IsOn("inlayHints.sources");
        return Hints
            .In(manifest, manifest.Text.SpanOf(request.Range), shortPaths, sources)
            .ConvertAll(hint => new InlayHint
            {
                Position = manifest.Text.PositionAt(hint.Offset),
                Label = new(hint.Label),
                Tooltip = new(hint.Tooltip),
                PaddingLeft = !hint.IsPrefix,
            });
    }
}
