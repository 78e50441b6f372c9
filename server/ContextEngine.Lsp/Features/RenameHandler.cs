using ContextEngine.Editor.Rename;
using ContextEngine.Lsp.Documents;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class RenameHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities =>
        {
            capabilities.RenameProvider = new RenameRegistrationOptions.StaticOptions { PrepareProvider = true };
            (capabilities.Workspace!.FileOperations ??= new()).WillRename = new()
            {
                Filters = new(Filter("**/*.{yml,yaml}", FileOperationPatternKind.File), Filter("**/*", FileOperationPatternKind.Folder)),
            };
        });
        routes.Request<PrepareRenameParams, PlaceholderRange?>(TextDocumentNames.PrepareRename, Prepare);
        routes.Request<RenameParams, object?>(TextDocumentNames.Rename, Rename, needsIndex: true);
        routes.Request<Moves, object?>(WorkspaceNames.WillRenameFiles, WillRenameFiles, needsIndex: true);
    }

    private static FileOperationFilter Filter(string glob, FileOperationPatternKind kind) =>
        new()
        {
            Scheme = "file",
            Pattern = new()
            {
                Glob = glob,
                Matches = kind,
                Options = new() { IgnoreCase = true },
            },
        };

    private static PlaceholderRange? Prepare(RequestContext context, PrepareRenameParams request)
    {
        if (context.KeyAt(request.TextDocument.Uri, request.Position) is not var (_, key, range))
            return null;
        EnsureFileCanBeRenamed(context, key);
        return new() { Range = range, Placeholder = key.Name };
    }

    private static object? Rename(RequestContext context, RenameParams request)
    {
        if (context.KeyAt(request.TextDocument.Uri, request.Position) is not var (set, key, _))
            return null;
        EnsureFileCanBeRenamed(context, key);
        var name = request.NewName ?? "";
        var changes = new WorkspaceChanges(context);
        if (name == key.Name)
            return changes.Build();
        List<string> warnings = [];
        if (AddRename(context, set, key, name, changes, warnings) is { } reason)
            throw new RequestFailedException(reason);
        if (key.Parent is null)
        {
            var (from, to) = (key.Manifest.Path, Renames.RenamedPath(key.Manifest, name));
            if (File.Exists(to) && !CanonicalPath.Same(from, to))
                throw new RequestFailedException($"The file {Path.GetFileName(to)} already exists.");
            AddMovedPath(context, from, to, changes.Move(from, to));
        }
        return changes.BuildWithWarnings(warnings);
    }

    private static void EnsureFileCanBeRenamed(RequestContext context, Key key)
    {
        if (key.Parent is null && !WorkspaceChanges.Allows(context, "rename"))
            throw new RequestFailedException($"`{key.Name}` is the name of the file {key.Manifest.FileName}. Rename that file instead.");
    }

    private static object? WillRenameFiles(RequestContext context, Moves request)
    {
        var changes = new WorkspaceChanges(context);
        List<string> warnings = [];
        foreach (var (oldUri, newUri) in request.Files ?? [])
        {
            if (FileUri.ToPath(newUri.ToString()) is not { } written)
                continue;
            var (from, to) = (context.PathOf(oldUri), context.PathOf(newUri));
            AddMovedPath(context, from, to, changes);
            if (context.FileAt(oldUri) is not var (manifest, set) || !set.Manifests.Dialect.KeysStartWithFileName)
                continue;
            // A file that moves to another folder leaves its set, so placeholders can no longer refer to it.
            if (Path.GetDirectoryName(to) != Path.GetDirectoryName(from) || Manifest.NameOf(Path.GetFileName(written)) is not { } name)
                continue;
            if (name != manifest.Name && AddRename(context, set.Manifests, manifest.Root, name, changes, warnings) is { } reason)
                context.Session.Connection.Show(MessageType.Warning, $"The references to {manifest.FileName} were not updated. {reason}");
        }
        // The file moves whatever the answer would be, so the warnings are only shown.
        var edit = changes.BuildWithWarnings(warnings, canDecline: false);
        return changes.IsEmpty ? null : edit;
    }

    /// <summary>Adds the edits to manifests, key uses and inputs. Returns the reason if the rename is refused.</summary>
    private static string? AddRename(
        RequestContext context,
        ManifestSet set,
        Key key,
        string name,
        WorkspaceChanges changes,
        List<string> warnings
    )
    {
        var snapshot = context.Snapshot;
        var plan = Renames.Plan(ScopeOf(context, set), key, name);
        if (plan.Error is { } reason)
            return reason;
        warnings.AddRange(plan.Warnings);
        changes.Edit(plan.Files);
        foreach (var (file, edits) in plan.Uses)
            changes.Edit(file.Path, file.Text, edits);
        foreach (var configuration in snapshot.Configurations)
        {
            var sets = KeyUseIndex.SetsOf(snapshot, configuration);
            changes.Edit(
                configuration.Path,
                configuration.Text,
                ConfigurationEdits.RenameInputs(configuration, sets, plan.Keys, name, warnings)
            );
        }
        return null;
    }

    private static RenameScope ScopeOf(RequestContext context, ManifestSet set)
    {
        var all = context.Snapshot.Sets;
        var realPaths = all.SelectMany(each => each.Manifests.Manifests)
            .ToDictionary(
                manifest => manifest,
                manifest => CanonicalPath.LinkTarget(manifest.Path) is null ? manifest.Path : CanonicalPath.Resolve(manifest.Path)
            );
        var shared = realPaths.Values.CountBy(path => path).Where(path => path.Value > 1).Select(path => path.Key).ToHashSet();
        return new([
            .. all.Select(each => each.Manifests)
                .Where(each => each == set || each.Manifests.Any(file => shared.Contains(realPaths[file]))),
        ])
        {
            RealPathOf = manifest => realPaths[manifest],
            StoresOf = manifests => all.First(each => each.Manifests == manifests).Configuration?.Stores,
            // The watcher may be late or may not cover the folder, and an edit at an outdated position would damage the file.
            Files = context.Session.Code.Rescan(context.Snapshot, context.Cancellation).Files,
        };
    }

    private static void AddMovedPath(RequestContext context, string from, string to, WorkspaceChanges changes)
    {
        foreach (var configuration in context.Snapshot.Configurations)
            changes.Edit(configuration.Path, configuration.Text, ConfigurationEdits.MovePath(configuration, from, to));
    }

    // OmniSharp's model of this request has one URI for each file, where the protocol has two.
    private sealed record Moves(Move[]? Files);

    private sealed record Move(DocumentUri OldUri, DocumentUri NewUri);
}
