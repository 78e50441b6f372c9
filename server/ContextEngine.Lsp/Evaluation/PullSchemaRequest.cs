using ContextEngine.Lsp.Disk;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Databases;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Evaluation;

/// <summary>Handles <c>contextEngine/pullSchema</c>, which connects to the databases of a manifest's configuration and writes their snapshot.</summary>
internal static class PullSchemaRequest
{
    public static void Register(Routes routes, Session session) =>
        routes.Message("contextEngine/pullSchema", (json, cancellation) =>
            Task.Run(() => PullAsync(session, json, cancellation), cancellation)
        );

    private static async Task<JToken> PullAsync(Session session, JToken json, CancellationToken cancellation)
    {
        session.Client.RequireTrust("let its configuration connect to your databases");
        var path = session.Documents.PathOf(json.RequiredTextAt("uri"));
        await session.Indexer.WaitAsync(cancellation);
        var snapshot = session.Workspace.Update();
        if (!CanonicalPath.IsOnDisk(path) || snapshot.FileAt(path) is not { Set: var own })
            throw new RequestFailedException($"{Path.GetFileName(path)} is not a saved manifest of this workspace.");
        var profile = json.TextAt("profile") ?? own.Sources.Profile?.Name;
        var pull = new SchemaPull([.. snapshot.Sets.Where(set => set.Sources.Folder == own.Sources.Folder)], profile);
        try
        {
            using (var progress = new IndexProgress(session, "Reading the database schema", "tables"))
                await pull.ReadDatabasesAsync((_, done, total) => progress.Report(done, total), cancellation);
            if (pull.Connections.Count == 0)
                throw RequestFailedException.WithHelp(SchemaPull.NoConnections, SchemaPull.NoConnectionsHelp);
            var isChanged = pull.WriteFile();
            session.Workspace.DiskChanged(pull.Path);
            session.Publisher.Wake();
            return new JObject
            {
                ["uri"] = session.Documents.UriOf(pull.Path),
                ["changed"] = isChanged,
                ["connections"] = new JArray(pull.Connections.Select(JsonOf)),
            };
        }
        catch (ConfigurationException invalid)
        {
            throw RequestFailedException.WithHelp(invalid.Message, invalid.Help);
        }
        catch (ClientException failed)
        {
            throw RequestFailedException.WithHelp(failed.Message, failed.Help);
        }
    }

    private static JObject JsonOf(PulledConnection connection) =>
        connection.Error is { } error
            ? new() { ["name"] = connection.Name, ["error"] = $"{error.Message} {error.Help}".TrimEnd() }
            : new() { ["name"] = connection.Name, ["summary"] = connection.Summary };
}
