using ContextEngine.Editor.GoToDefinition;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class DefinitionHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.DefinitionProvider = true);
        routes.Request<DefinitionParams, object[]?>(TextDocumentNames.Definition, Answer);
    }

    private static object[]? Answer(RequestContext context, DefinitionParams request)
    {
        if (context.CursorAt(request) is not var (set, manifest, offset) || Definitions.At(set, manifest, offset) is not { } link)
            return null;
        if (!context.Client.Supports("textDocument.definition.linkSupport"))
            return [context.LocationOf(link.Target, link.NameSpan)];
        return
        [
            new LocationLink
            {
                OriginSelectionRange = manifest.Text.RangeOf(link.Origin),
                TargetUri = context.UriOf(link.Target.Path),
                TargetRange = link.Target.Text.RangeOf(link.EntrySpan),
                TargetSelectionRange = link.Target.Text.RangeOf(link.NameSpan),
            },
        ];
    }
}
