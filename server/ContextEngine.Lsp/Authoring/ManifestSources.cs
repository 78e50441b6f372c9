using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Lsp.Authoring;

/// <summary>Finds the databases and APIs that a manifest can be generated from without contacting a server.</summary>
internal static class ManifestSources
{
    private const int MaxScripts = 20;

    /// <summary>The schemas of the snapshot and of the profile's scripts, by connection. Without any, those of the scripts in the folder.</summary>
    public static OrderedDictionary<string, DatabaseSchema> Databases(SetSources sources)
    {
        OrderedDictionary<string, DatabaseSchema> found = [];
        if (sources.Read<SchemaSnapshot>(SchemaSnapshot.FileName)?.Content is { } snapshot)
        {
            foreach (var (name, schema) in snapshot.Connections.Where(each => !ConnectionName.IsInline(each.Key)))
                found[name] = schema;
        }
        foreach (var (name, connection) in sources.Profile?.Connections ?? [])
        {
            if (connection.IsScript)
                AddScript(name, connection.SqlitePath!);
        }
        if (found.Count > 0)
            return found;
        var scripts = (sources.List(".") ?? []).Where(entry =>
            !entry.IsFolder && entry.Name.EndsWith(".sql", StringComparison.OrdinalIgnoreCase)
        );
        foreach (var script in scripts.Take(MaxScripts))
            AddScript($"sqlite:{script.Name}", script.Name);
        return found;

        void AddScript(string connection, string path)
        {
            if (sources.Read<DatabaseSchema>(path)?.Content is { } schema)
                found.TryAdd(connection, schema);
        }
    }

    /// <summary>The documents of <c>apis</c>, by the start of their URLs. A start with a password is skipped.</summary>
    public static IEnumerable<(string UrlStart, ApiDocument Document)> Apis(SetSources sources)
    {
        foreach (var api in sources.Settings.Apis)
        {
            if (Secrets.InUrls(api.UrlStart).Count == 0 && sources.Read<ApiDocument>(api.Document.Name)?.Content is { } document)
                yield return (api.UrlStart, document);
        }
    }

    /// <summary>Reads a document that the user has chosen.</summary>
    public static ApiDocument ReadApi(SetSources sources, string path) =>
        sources.Read<ApiDocument>(path) switch
        {
            { Content: { } document } => document,
            { Error: { } error } => throw RequestFailedException.WithHelp($"{Path.GetFileName(path)}: {error.Message}", error.Help),
            _ => throw new RequestFailedException($"{Path.GetFileName(path)} does not exist."),
        };
}
