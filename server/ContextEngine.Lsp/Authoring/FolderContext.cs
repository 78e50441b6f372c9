using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Sources;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Authoring;

/// <summary>What applies in a folder that may have no manifest yet: its configuration, sources and dialect.</summary>
internal sealed class FolderContext
{
    /// <param name="context">The request.</param>
    /// <param name="uri">The folder, or a file in it that need not exist.</param>
    /// <param name="profile">The selected profile, or null for the default one.</param>
    public FolderContext(RequestContext context, DocumentUri? uri, string? profile)
    {
        var path = context.PathOf(uri ?? throw Views.ViewRequest.Missing("uri"));
        if (!CanonicalPath.IsOnDisk(path))
            throw new RequestFailedException("The manifest is not on disk. Save it first.");
        Folder = Directory.Exists(path) ? path : FolderTree.FolderOf(path);
        Root = context.Session.Watcher.RootOf(Folder) ?? Folder;
        var set = context.Snapshot.SetsByFolder.GetValueOrDefault(Folder)?[0];
        Dialect = set?.Manifests.Dialect ?? Dialect.State;
        var nearest = set?.Configuration ?? new ConfigurationCache().FindNearest(Folder);
        // The snapshot's instance has the unsaved text.
        Configuration = Array.Find(context.Snapshot.Configurations, known => known.Path == nearest?.Path) ?? nearest;
        var files = new SourceCache(context.Session.Workspace.SourceDisk);
        Sources = Configuration?.SourcesWith(files, profile) ?? new(Folder, files, SourceSettings.None, null);
    }

    public string Folder { get; }

    /// <summary>The workspace folder that contains <see cref="Folder"/>.</summary>
    public string Root { get; }

    public Dialect Dialect { get; }

    public Configuration? Configuration { get; }

    public SetSources Sources { get; }

    /// <summary>Throws if the configuration has errors, because an edit could then damage it or repeat what it has.</summary>
    public void RequireValidConfiguration()
    {
        if (Configuration is { Errors: [var error, ..], Text: var text })
            throw new RequestFailedException(
                $"{Configuration.FileName} has an error on line {text.LineOf(error.Span.Start) + 1}, so nothing was changed. {error.Message}"
            );
    }
}
