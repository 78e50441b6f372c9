using ContextEngine.Editor.FoldingRanges;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class FoldingHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.FoldingRangeProvider = true);
        routes.Request<FoldingRangeRequestParam, List<FoldingRange>?>(TextDocumentNames.FoldingRange, Answer);
    }

    private static List<FoldingRange>? Answer(RequestContext context, FoldingRangeRequestParam request) =>
        context.FileAt(request.TextDocument.Uri) is { } file ? Folding.Of(file.Manifest).ConvertAll(RangeOf) : null;

    private static FoldingRange RangeOf(Fold fold) =>
        new()
        {
            StartLine = fold.FirstLine,
            EndLine = fold.LastLine,
            Kind = fold.IsComment ? FoldingRangeKind.Comment : (FoldingRangeKind?)null,
        };
}
