using ContextEngine.Analysis;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Databases;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Sources;

/// <summary>A link from a name in a manifest to its definition in a file that is not a manifest.</summary>
internal sealed record SourceLink(TextSpan Origin, SourceLocation Target);

/// <summary>Go to definition: from a name in a load to the profile, script, snapshot, API document or file that defines it.</summary>
internal static class SourceDefinitions
{
    public static SourceLink? At(SetSources sources, SourceSite site) =>
        (site.Load.Client, site.Property.Kind) switch
        {
            (ClientKind.Db, PropertyKind.Connection) => OfConnection(sources, site),
            (ClientKind.Db, _) => DatabaseSymbol.At(sources, site)?.Definition,
            _ => FileDefinitions.At(sources, site),
        };

    private static SourceLink? OfConnection(SetSources sources, SourceSite site)
    {
        var connection = sources.ConnectionOf(site.Load);
        var target = connection?.Definition;
        foreach (var profile in connection?.Name is null ? [] : sources.Settings.Profiles)
            target ??= profile.Connections.GetValueOrDefault(connection!.Name!)?.Definition;
        if (target is null && connection is { IsScript: true, SqlitePath: { } script })
            target = sources.Read<DatabaseSchema>(script)?.LocationOf(default);
        return target is null ? null : new(site.Property.Entry.Value.Span, target.Value);
    }
}
