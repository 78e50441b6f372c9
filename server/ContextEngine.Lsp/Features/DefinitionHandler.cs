using ContextEngine.Editor.GoToDefinition;
using ContextEngine.Editor.Sources;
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
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set))
            return null;
        var offset = manifest.Text.OffsetOf(request.Position);
        if (Definitions.At(set.Manifests, manifest, offset) is { } link)
        {
            var target = link.Target;
            return Link(
                context,
                manifest.Text.RangeOf(link.Origin),
                target.Path,
                target.Text.RangeOf(link.EntrySpan),
                target.Text.RangeOf(link.NameSpan)
            );
        }
        if (
            SourceSite.At(manifest, offset) is not { } site
            || SourceDefinitions.At(set.Sources, site) is not var (origin, (path, _, start, end))
        )
            return null;
        var name = new Range(start.Line, start.Column, end.Line, end.Column);
        return Link(context, manifest.Text.RangeOf(origin), path, name, name);
    }

    public static object[] Link(RequestContext context, Range origin, string path, Range entry, Range name) =>
        context.Client.Supports("textDocument.definition.linkSupport")
            ?
            [
                new LocationLink
                {
                    OriginSelectionRange = origin,
                    TargetUri = context.UriOf(path),
                    TargetRange = entry,
                    TargetSelectionRange = name,
                },
            ]
            : [new Location { Uri = context.UriOf(path), Range = name }];
}
