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
        if (context.CursorAt(request) is not var (set, manifest, offset) || Definitions.At(set, manifest, offset) is not { } jump)
            return null;
        if (!context.Client.Supports("textDocument.definition.linkSupport"))
            return [context.LocationOf(jump.Target, jump.Name)];
        return
        [
            new LocationLink
            {
                OriginSelectionRange = manifest.Text.RangeOf(jump.Origin),
                TargetUri = context.UriOf(jump.Target.Path),
                TargetRange = jump.Target.Text.RangeOf(jump.Whole),
                TargetSelectionRange = jump.Target.Text.RangeOf(jump.Name),
            },
        ];
    }
}
