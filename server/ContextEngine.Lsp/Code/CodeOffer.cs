using ContextEngine.Lsp.Features;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Code;

/// <summary>When a manifest is opened whose configuration has no <c>code</c>, looks once for calls that use its keys, and offers to add it.</summary>
internal sealed class CodeOffer(Session session)
{
    private const string Accept = "Link Code",
        Decline = "Never";

    /// <summary>Keeps the search away from the first diagnostics, hints and lenses.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(2);

    private readonly HashSet<string> _considered = new(CanonicalPath.Comparer);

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

    /// <summary>The folders under the workspace root whose code uses the keys of the set or of its configuration.</summary>
    private string[] FoldersFor(Snapshot snapshot, WorkspaceSet set)
    {
        var owner = set.Configuration?.Folder ?? set.Folder;
        WorkspaceSet[] sets = set.Configuration is { } configuration ? KeyUseIndex.SetsOf(snapshot, configuration) : [set];
        return session.Watcher.RootOf(owner) is { } root
            ? CodeFolders.Suggest(root, owner, Array.ConvertAll(sets, each => each.Manifests), () =>
                session.Publisher.WaitAsync(CancellationToken.None).GetAwaiter().GetResult()
            )
            : [];
    }

    private async Task OfferAsync(string setPath)
    {
        await Task.Delay(Delay);
        await session.Indexer.WaitAsync(CancellationToken.None);
        if (Find(setPath) is not var (snapshot, set) || FoldersFor(snapshot, set) is not [_, ..] folders)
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
