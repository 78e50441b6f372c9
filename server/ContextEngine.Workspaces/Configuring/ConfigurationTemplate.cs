using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Generates an initial <c>context-engine.json</c>. It is valid, and does not change which files are manifests.</summary>
internal static class ConfigurationTemplate
{
    /// <summary>Generates the file for one set, in the folder of that set.</summary>
    /// <param name="set">The set.</param>
    /// <param name="codeRoot">The folder in which to look for code that uses the set, or null.</param>
    public static (string Path, string Text) For(WorkspaceSet set, string? codeRoot = null) => Write(set.Folder, codeRoot, [set], null);

    /// <summary>Generates the file for all sets under a folder.</summary>
    public static (string Path, string Text) For(string folder, IReadOnlyList<WorkspaceSet> sets) =>
        Write(
            folder,
            codeRoot: folder,
            sets,
            [
                .. sets.GroupBy(set => set.Folder)
                    .SelectMany(PathsToList)
                    .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/')),
            ]
        );

    // Listing a folder makes every YAML file in it a manifest, so list single files if it also contains other YAML.
    private static IEnumerable<string> PathsToList(IGrouping<string, WorkspaceSet> sets)
    {
        var manifests = sets.SelectMany(set => set.Manifests.Manifests).Select(manifest => manifest.Path).ToList();
        return FolderListing.Of(sets.Key).YamlFiles.Except(manifests).Any() ? manifests : [sets.Key];
    }

    private static (string Path, string Text) Write(string folder, string? codeRoot, IReadOnlyList<WorkspaceSet> sets, string[]? listed)
    {
        var needs = new ProfileRequirements(sets);
        List<Entry> profile =
        [
            .. Section("inputs", "The keys that each request starts with. `--input KEY=VALUE` overrides one.", needs.Inputs, SampleValue),
            .. Section(
                "memory",
                "What the application puts in the InMemory client. `--memory NAME=VALUE` overrides one.",
                needs.Memory,
                SampleValue
            ),
            .. Section(
                "env",
                "With null, the value comes from the process or from a file such as \"envFile\": \".env\".",
                needs.Variables,
                _ => "null"
            ),
            .. Section(
                "connections",
                "Each is a URL or an object. To keep a password out of this file, use \"password\": \"${env:NAME}\".",
                needs.Connections,
                // The host is left empty, so that a generated file never connects to a server that the user did not choose.
                _ => """{ "driver": "postgres", "host": "", "database": "", "username": "" }"""
            ),
        ];
        if (needs.Clients.Contains(ClientKind.Kvs) || needs.Stores.Keys.Any(name => GuessClient(needs.Stores[name], name) == "KVS"))
            profile.Add(new("kvs", """{ "url": "memory:" }""", "The embedded store. For Redis, write \"redis://localhost:6379\"."));
        if (needs.Clients.Contains(ClientKind.File))
            profile.Add(new("fileRoot", "\".\"", "The folder of the File client."));

        List<Entry> root = [];
        if (listed is not null)
            root.Add(
                new("manifests", $"[{string.Join(", ", listed.Select(Quote))}]", "Folders or files. All paths are relative to this file.")
            );
        if (codeRoot is not null && CodeFolders.Suggest(codeRoot, folder, [.. sets.Select(set => set.Manifests)]) is [_, ..] code)
            root.Add(
                new(
                    "code",
                    ConfigurationEdits.ListOf(code),
                    "These folders have code that uses keys. Its keys are checked and renamed too."
                )
            );
        if (needs.Stores.Count > 0)
        {
            var stores = needs.Stores.Select(store => new Entry(store.Key, Quote(GuessClient(store.Value, store.Key))));
            root.Add(new("stores", Object(stores), "The client for each store name. These are guesses, so check them."));
        }
        var leaks = LeakRules.Codes.Select(code => new Entry(code, "\"error\""));
        root.Add(new("rules", Object(leaks), "These rules find one user's data being served to another, so they fail the check."));
        root.Add(new("defaultProfile", "\"local\""));
        root.Add(new("profiles", Object([new("local", Object(profile))])));
        return (Path.Join(folder, Configuration.FileName), Object(root) + "\n");
    }

    private static Entry[] Section(string name, string comment, SortedDictionary<string, Key> needed, Func<Key, string> value) =>
        needed.Count == 0 ? [] : [new(name, Object(needed.Select(need => new Entry(need.Key, value(need.Value)))), comment)];

    private static string SampleValue(Key key) =>
        key.Type switch
        {
            _ when !key.IsLeaf => "{}",
            "integer" or "float" => "0",
            "boolean" => "false",
            "list" => "[]",
            "map" => "{}",
            _ => "\"\"",
        };

    private static string GuessClient(Key key, string name)
    {
        var block = key.Load?.ClientName == name ? key.Load : key.Store!;
        if (block.Client is not ClientKind.Unknown)
            return Vocabulary.ClientOf(block.Client)!.Name;
        if (block.Find(PropertyKind.Url) is not null)
            return "HTTP";
        return (block.Find(PropertyKind.Connection) ?? block.Find(PropertyKind.Table)) is not null ? "Db" : "KVS";
    }

    private static string Object(IEnumerable<Entry> entries)
    {
        var body = string.Join(
            ",\n",
            entries.Select(entry => $"{(entry.Comment is null ? "" : $"// {entry.Comment}\n")}{Quote(entry.Name)}: {entry.Json}")
        );
        return body.Length == 0 ? "{}" : $"{{\n  {body.Replace("\n", "\n  ")}\n}}";
    }

    private static string Quote(string text) => ((Value)text).ToString();

    private sealed record Entry(string Name, string Json, string? Comment = null);
}
