using System.Collections.Concurrent;
using ContextEngine.Analysis;
using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Lsp.Features;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Code;

/// <summary>
/// When a manifest is opened whose configuration has no <c>code</c>, looks for calls that use its keys, and offers once to add it.
/// If there are none, it looks again when a file with such a call is saved.
/// </summary>
internal sealed class CodeOffer(Session session)
{
    private const string Accept = "Link Code",
        Decline = "Never";

    /// <summary>Keeps the search away from the first diagnostics, hints and lenses.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(2);

    private readonly HashSet<string> _considered = new(CanonicalPath.Comparer);

    /// <summary>For each set whose keys no code uses yet, the code that would be searched.</summary>
    private readonly ConcurrentDictionary<string, CodeSettings> _unused = new(CanonicalPath.Comparer);

    public void Consider(Snapshot snapshot)
    {
        if (!session.Client.Supports("window.showMessage") || !session.Client.Supports("workspace.applyEdit"))
            return;
        foreach (var path in snapshot.Buffers.Keys)
        {
            if (
                snapshot.FileAt(path)?.Set is { Configuration: null or { Code: null, Errors: [] } } set
                && CanonicalPath.IsOnDisk(path)
                && _considered.Add(set.Configuration?.Folder ?? set.Folder)
            )
                session.InBackground("Looking for application code", () => OfferAsync(set.Path));
        }
    }

    public void DiskChanged(string path)
    {
        if (_unused.IsEmpty || CodeLanguages.Of(path) is null)
            return;
        session.InBackground("Looking for application code", () =>
            Task.WhenAll(
                from each in _unused
                where UsesKeys(path, each.Key, each.Value) && _unused.TryRemove(each)
                select OfferAsync(each.Key)
            )
        );
    }

    private bool UsesKeys(string path, string setPath, CodeSettings settings) =>
        new CodeSearch(settings).IncludesFile(path)
        && new FileInfo(path) is { Exists: true } file
        && CodeFile.Read(new(path, file.Length, file.LastWriteTimeUtc), settings).Uses is { } uses
        && Find(setPath) is var (snapshot, set)
        && new LinkedFile(uses, ManifestsOf(snapshot, set), AnalysisOptions.Default) is var linked
        && Array.Exists(uses.Uses, use => linked.Find(use).Lookup.Key is not null);

    private static ManifestSet[] ManifestsOf(Snapshot snapshot, WorkspaceSet set) =>
        Array.ConvertAll(set.Configuration is { } configuration ? KeyUseIndex.SetsOf(snapshot, configuration) : [set], each =>
            each.Manifests
        );

    /// <summary>The folders under the workspace root whose code uses the keys of the set or of its configuration.</summary>
    private string[] FoldersFor(Snapshot snapshot, WorkspaceSet set)
    {
        var owner = set.Configuration?.Folder ?? set.Folder;
        if (session.Watcher.RootOf(owner) is not { } root)
            return [];
        // Listed before the search, so that a file that is saved during it is not missed.
        _unused[set.Path] = new(owner, [root], []);
        return CodeFolders.Suggest(root, owner, ManifestsOf(snapshot, set), () =>
            session.Publisher.WaitAsync(CancellationToken.None).GetAwaiter().GetResult()
        );
    }

    private async Task OfferAsync(string setPath)
    {
        await Task.Delay(Delay);
        await session.Indexer.WaitAsync(CancellationToken.None);
        if (Find(setPath) is not var (snapshot, set))
            return;
        if (FoldersFor(snapshot, set) is not [_, ..] folders)
        {
            session.Log.FoundNoCode(setPath);
            return;
        }
        // If a saved file has taken the entry meanwhile, its search asks.
        if (!_unused.TryRemove(setPath, out _))
            return;
        var answer = await session.Connection.SendRequestAsync(
            "window/showMessageRequest",
            new JObject
            {
                ["type"] = (int)MessageType.Info,
                ["message"] =
                    $"The code in {Phrases.List(Array.ConvertAll(folders, folder => $"\"{folder}\""))} uses keys of these manifests. "
                    + $"List it in {Configuration.FileName}, so that its keys are checked and renamed too?",
                ["actions"] = new JArray(new JObject { ["title"] = Accept }, new JObject { ["title"] = Decline }),
            }
        );
        if (answer.TextAt("title") is (Accept or Decline) and var choice && EditOf(setPath, choice == Accept ? folders : []) is { } edit)
            await session.Connection.SendRequestAsync(
                "workspace/applyEdit",
                new JObject { ["label"] = Accept, ["edit"] = ProtocolJson.Write(edit) }
            );
    }

    /// <summary>The edit is computed after the answer, because the configuration may have changed while the question was shown.</summary>
    private WorkspaceEdit? EditOf(string setPath, string[] folders)
    {
        if (Find(setPath) is not var (snapshot, set))
            return null;
        var context = new RequestContext(session, snapshot, CancellationToken.None);
        var changes = new WorkspaceChanges(context);
        if (set.Configuration is { } configuration)
            return ConfigurationEdits.AddCode(configuration, folders) is { } edit
                ? changes.Edit(configuration.Path, configuration.Text, [edit]).Build()
                : null;
        var content = $"{{\n  \"code\": {JsonField.RenderList(folders)}\n}}\n";
        return WorkspaceChanges.Allows(context, "create")
            ? changes.Create(Path.Join(set.Folder, Configuration.FileName), content).Build()
            : null;
    }

    private (Snapshot Snapshot, WorkspaceSet Set)? Find(string setPath)
    {
        var snapshot = session.Workspace.Update();
        // Another configuration, such as an application's own, may already link code to these manifests.
        var linked = snapshot.Configurations.Where(each => each.Code is not null).SelectMany(each => KeyUseIndex.SetsOf(snapshot, each));
        return snapshot.Sets.Except(linked).FirstOrDefault(set => set.Path == setPath) is { } found ? (snapshot, found) : null;
    }
}
