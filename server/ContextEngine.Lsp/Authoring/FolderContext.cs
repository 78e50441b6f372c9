using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Sources;
using ContextEngine.Generators.Scaffolding;
using ContextEngine.Manifests.Language;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Sources;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Authoring;

/// <summary>What applies in a folder that may have no manifest yet: its configuration, sources and dialect.</summary>
internal sealed class FolderContext
{
    private readonly WorkspaceSet? _set;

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
        _set = context.Snapshot.SetsByFolder.GetValueOrDefault(Folder)?[0];
        Dialect = _set?.Manifests.Dialect ?? Dialect.State;
        var nearest = _set?.Configuration ?? new ConfigurationCache().FindNearest(Folder);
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

    /// <summary>The inputs that a new manifest here can refer to. In the context dialect each file is a set of its own, so there are none.</summary>
    public ExistingInputs FindInputs() =>
        _set is not null && Dialect == Dialect.State
            ? new(_set.Manifests, DependencyGraph.Of(_set.Manifests, _set.AnalysisOptions))
            : ExistingInputs.None;

    /// <summary>Throws if the configuration has errors, because an edit could then damage it or repeat what it has.</summary>
    public void RequireValidConfiguration()
    {
        if (Configuration is { Errors: [var error, ..], Text: var text })
            throw new RequestFailedException(
                $"{Configuration.FileName} has an error on line {text.LineOf(error.Span.Start) + 1}, so nothing was changed. {error.Message}"
            );
    }
}
