using ContextEngine.Editor.SelectionRanges;
using ContextEngine.Manifests.Model;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class SelectionHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.SelectionRangeProvider = true);
        routes.Request<SelectionRangeParams, List<Step?>?>(TextDocumentNames.SelectionRange, (context, request) =>
            context.FileAt(request.TextDocument.Uri) is { } file
                ? [.. request.Positions.Select(position => StepsAt(file.Manifest, position))]
                : null
        );
    }

    private static Step? StepsAt(Manifest manifest, Position position) =>
        Selections
            .At(manifest, manifest.Text.OffsetOf(position))
            .Aggregate((Step?)null, (parent, span) => new(manifest.Text.RangeOf(span), parent));

    // OmniSharp's model writes a null parent, which the protocol does not allow.
    private sealed record Step(Range Range, Step? Parent);
}
