using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Views;

/// <summary>Lists the workspace's sets and their profiles.</summary>
internal static class SetsView
{
    public static void Register(Routes routes)
    {
        routes.Request<JToken, SetItem[]>(
            "contextEngine/sets",
            (context, _) => [.. context.Snapshot.Sets.Select(set => Describe(context, set))],
            needsIndex: true
        );
    }

    private static SetItem Describe(RequestContext context, WorkspaceSet set)
    {
        string[] profiles = [.. set.Configuration?.Profiles.Select(profile => profile.Name) ?? []];
        var fromEnvironment = Environment.GetEnvironmentVariable(ProfileResolver.Variable);
        return new(
            context.UriOf(set.Path),
            Path.GetFileName(set.Path),
            [.. set.Manifests.Manifests.Select(manifest => context.UriOf(manifest.Path))],
            set.Configuration is { } configuration ? context.UriOf(configuration.Path) : null,
            profiles,
            string.IsNullOrEmpty(fromEnvironment) ? set.Configuration?.DefaultProfile?.Name : fromEnvironment
        );
    }

    private sealed record SetItem(
        DocumentUri Uri,
        string Name,
        DocumentUri[] Files,
        DocumentUri? Configuration,
        string[] Profiles,
        string? DefaultProfile
    );
}
