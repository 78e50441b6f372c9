using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Editor.Sources;

/// <summary>Go to definition for the names of <c>HTTP</c>, <c>File</c> and <c>Env</c> loads.</summary>
internal static class FileDefinitions
{
    public static SourceLink? At(SetSources sources, SourceSite site) =>
        (site.Load.Client, site.Property.Kind) switch
        {
            (ClientKind.Http, PropertyKind.Url) when ApiUrl.Of(sources, site.Load) is { Path: { } path } url => new(
                ApiCards.SpanOfPath(site, url),
                url.File.LocationOf(path.Span)
            ),
            (ClientKind.File, PropertyKind.Key) when DataFiles.Of(sources, site.Load) is { } file => new(
                site.Property.Entry.Value.Span,
                file.LocationOf(default)
            ),
            (ClientKind.Env, PropertyKind.Map or PropertyKind.Pick)
                when site.Entry is { } entry && new Variables(sources).DefinitionOf(entry.Source) is { } location => new(
                entry.Entry.Value.Span,
                location
            ),
            _ => null,
        };
}
