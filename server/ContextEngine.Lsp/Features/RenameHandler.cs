using System.Text.Encodings.Web;
using System.Text.Json;
using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Rename;
using ContextEngine.Lsp.Documents;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using SpanEdit = ContextEngine.Manifests.Syntax.TextEdit;

namespace ContextEngine.Lsp.Features;

internal static class RenameHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities =>
        {
            capabilities.RenameProvider = new RenameRegistrationOptions.StaticOptions { PrepareProvider = true };
            var yamlFiles = new FileOperationPattern
            {
                Glob = "**/*.{yml,yaml}",
                Matches = FileOperationPatternKind.File,
                Options = new() { IgnoreCase = true },
            };
            (capabilities.Workspace!.FileOperations ??= new()).WillRename = new()
            {
                Filters = new(new FileOperationFilter { Scheme = "file", Pattern = yamlFiles }),
            };
        });
        routes.Request<PrepareRenameParams, PlaceholderRange?>(TextDocumentNames.PrepareRename, Prepare);
        routes.Request<RenameParams, WorkspaceEdit?>(TextDocumentNames.Rename, Rename, needsIndex: true);
        routes.Request<Moves, WorkspaceEdit?>(WorkspaceNames.WillRenameFiles, WillRenameFiles, needsIndex: true);
    }

    private static PlaceholderRange? Prepare(RequestContext context, PrepareRenameParams request)
    {
        if (context.CursorAt(request) is not var (set, manifest, offset) || Renames.Prepare(set, manifest, offset) is not { } name)
            return null;
        EnsureFileCanBeRenamed(context, name.Key);
        return new() { Range = manifest.Text.RangeOf(name.NameSpan), Placeholder = name.Key.Name };
    }

    private static WorkspaceEdit? Rename(RequestContext context, RenameParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set))
            return null;
        if (Renames.Prepare(set.Manifests, manifest, manifest.Text.OffsetOf(request.Position))?.Key is not { } key)
            return null;
        EnsureFileCanBeRenamed(context, key);
        var name = request.NewName ?? "";
        var plan = Renames.Plan(set.Manifests, key, name);
        if (plan.Error is { } reason)
            throw new RequestFailedException(reason);

        var changes = new WorkspaceChanges(context);
        if (name == key.Name)
            return changes.Build();
        RenameProfileInputs(context, set, key, name, changes.Edit(plan.Files));
        return (key.Parent is null ? changes.Move(key.Manifest.Path, Renames.RenamedPath(key.Manifest, name)) : changes).Build();
    }

    private static void EnsureFileCanBeRenamed(RequestContext context, Key key)
    {
        if (key.Parent is null && !WorkspaceChanges.Allows(context, "rename"))
            throw new RequestFailedException($"`{key.Name}` is the name of the file {key.Manifest.FileName}. Rename that file instead.");
    }

    private static WorkspaceEdit? WillRenameFiles(RequestContext context, Moves request)
    {
        WorkspaceChanges? changes = null;
        foreach (var (from, to) in request.Files ?? [])
        {
            if (context.FileAt(from) is not var (manifest, set) || !set.Manifests.Dialect.KeysStartWithFileName)
                continue;
            // A file that moves to another folder leaves its set, so placeholders can no longer refer to it.
            if (Path.GetDirectoryName(context.PathOf(to)) != Path.GetDirectoryName(manifest.Path))
                continue;
            if (Manifest.NameOf(Path.GetFileName(FileUri.ToPath(to.ToString())) ?? "") is not { } name || name == manifest.Name)
                continue;
            if (Renames.Plan(set.Manifests, manifest.Root, name) is { Error: null } plan)
                RenameProfileInputs(context, set, manifest.Root, name, (changes ??= new(context)).Edit(plan.Files));
        }
        return changes?.Build();
    }

    /// <summary>Renames the key in the profiles' inputs too, unless another set uses the same input.</summary>
    private static void RenameProfileInputs(RequestContext context, WorkspaceSet set, Key key, string name, WorkspaceChanges changes)
    {
        if (set.Configuration is not { } configuration)
            return;
        var others = context.Snapshot.Sets.Where(other => other != set && other.Configuration?.Path == configuration.Path);
        var renamedKeys = References.KeysSharingDeclaration(key);
        var edits =
            from input in configuration.Profiles.SelectMany(profile => profile.Section("inputs"))
            let named = set.Manifests.Find(input.Name).Key
            where named is not null && others.All(other => other.Manifests.Find(input.Name).Key is null)
            from renamed in renamedKeys
            where renamed.Contains(named)
            let path = string.Concat(renamed.Path[..^renamed.Name.Length], name, named.Path[renamed.Path.Length..])
            select new SpanEdit(input.NameSpan, $"\"{JsonEncodedText.Encode(path, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"");
        changes.Edit(configuration.Path, configuration.Text, edits);
    }

    // OmniSharp's model of this request has one URI for each file, where the protocol has two.
    private sealed record Moves(Move[]? Files);

    private sealed record Move(DocumentUri OldUri, DocumentUri NewUri);
}
