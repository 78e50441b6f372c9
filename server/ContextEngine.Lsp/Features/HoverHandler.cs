using ContextEngine.Editor.Hover;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class HoverHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.HoverProvider = true);
        routes.Request<HoverParams, Hover?>(TextDocumentNames.Hover, Answer);
    }

    private static Hover? Answer(RequestContext context, HoverParams request) =>
        context.FileAt(request.TextDocument.Uri) is var (manifest, set)
        && Hovers.At(set.Graph, manifest, manifest.Text.OffsetOf(request.Position), set.Sources) is var (span, card)
            ? new() { Range = manifest.Text.RangeOf(span), Contents = new(context.Markup(card, "textDocument.hover.contentFormat")) }
            : null;
}
