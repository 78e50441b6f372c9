using ContextEngine.Lsp.Views;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Authoring;

/// <summary>The edits to a configuration, which the client creates first if it does not exist.</summary>
internal sealed record ConfigurationChange(DocumentUri Uri, TextEdit[] Edits, List<string> Added)
{
    public static ConfigurationChange Of(RequestContext context, string path, SourceText text, ConfigurationMerge merge) =>
        new(
            context.UriOf(path),
            [.. merge.Edits.Select(edit => new TextEdit { Range = text.RangeOf(edit.Span), NewText = edit.NewText })],
            merge.Added
        );
}

/// <summary>Generates a configuration, or adds to an existing one what its manifests now need. The client writes the file.</summary>
internal static class ConfigurationRequests
{
    public static void Register(Routes routes)
    {
        routes.Request<ViewRequest?, NewFile?>("contextEngine/newConfiguration", Create, needsIndex: true);
        routes.Request<ViewRequest?, ConfigurationChange?>("contextEngine/updateConfiguration", Update, needsIndex: true);
    }

    private static NewFile? Create(RequestContext context, ViewRequest? request)
    {
        var uri = request?.Uri ?? throw ViewRequest.Missing("uri");
        if (context.FileAt(uri) is null && !Directory.Exists(context.PathOf(uri)))
            return null;
        var folderContext = new FolderContext(context, uri, request.Profile);
        // The new file will also apply to the sets below it, and its list must not hide them.
        var sets = context.Snapshot.Sets.Where(set =>
            CanonicalPath.IsWithin(set.Folder, folderContext.Folder) && set.Configuration?.Path == folderContext.Configuration?.Path
        );
        var (path, text) = ConfigurationTemplate.For(folderContext.Folder, [.. sets], folderContext.Root);
        return new(context.UriOf(path), text);
    }

    private static ConfigurationChange? Update(RequestContext context, ViewRequest? request)
    {
        var folderContext = new FolderContext(context, request?.Uri, request?.Profile);
        if (folderContext.Configuration is not { } configuration)
            return null;
        folderContext.RequireValidConfiguration();
        var sets = context.Snapshot.Sets.Where(set => set.Configuration?.Path == configuration.Path).ToList();
        // Manifests in other folders may have been left out on purpose.
        if (configuration.Manifests is not null)
        {
            var folders = configuration.ListedFolders.Append(folderContext.Folder).Distinct(CanonicalPath.Comparer);
            sets.AddRange(
                folders.Where(folder => !configuration.Manifests.Contains(folder)).SelectMany(folder => Detect(context.Snapshot, folder))
            );
        }
        var merge = ConfigurationUpdate.For(configuration, folderContext.Sources, sets, folderContext.Root);
        return ConfigurationChange.Of(context, configuration.Path, configuration.Text, merge);
    }

    /// <summary>The sets that a folder would have without a <c>manifests</c> list.</summary>
    private static WorkspaceSet[] Detect(Snapshot snapshot, string path)
    {
        var listing = FolderListing.Of(path);
        listing.YamlFiles.RemoveAll(FolderListing.IsTestFile);
        var folder = new Folder(path);
        folder.Relist(listing);
        folder.Configure(null, GitIgnore.ForRoot(path));
        foreach (var file in listing.YamlFiles)
            folder.MarkDirty(file).SetBuffer(snapshot.Buffers.GetValueOrDefault(file)?.Text);
        folder.Update();
        return folder.Sets;
    }

    private sealed record NewFile(DocumentUri Uri, string Text);
}
