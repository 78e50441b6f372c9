using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Views;

/// <summary>Lists the workspace's sets and their profiles, and generates a starter configuration for a set.</summary>
internal static class SetsView
{
    public static void Register(Routes routes)
    {
        routes.Request<JToken, SetItem[]>(
            "contextEngine/sets",
            (context, _) => [.. context.Snapshot.Sets.Select(set => Describe(context, set))],
            needsIndex: true
        );
        ViewRequest.Register(routes, "newConfiguration", (context, file, _) =>
        {
            if (!CanonicalPath.IsOnDisk(file.Manifest.Path))
                throw new RequestFailedException("The manifest is not on disk. Save it first.");
            var (path, text) = ConfigurationTemplate.For(file.Set);
            return new NewFile(context.UriOf(path), text);
        });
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

    private sealed record NewFile(DocumentUri Uri, string Text);
}
