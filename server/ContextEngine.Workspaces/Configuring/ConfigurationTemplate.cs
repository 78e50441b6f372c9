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
    public const string ProfileName = "local";

    // The host is left empty, so that a generated file never connects to a server that the user did not choose.
    private const string EmptyConnection = """{ "driver": "postgres", "host": "", "database": "", "username": "" }""";
    private const string ConnectionsComment =
        "Each is a URL or an object. To keep a password out of this file, use \"password\": \"${env:NAME}\".";

    /// <summary>What a configuration gets together with its first profile.</summary>
    public static JsonField[] InitialFields =>
        [
            JsonField.OfObject(
                "rules",
                LeakRules.Codes.Select(code => new JsonField(code, "\"error\"")),
                "These rules find one user's data being served to another, so they fail the check."
            ),
            new("defaultProfile", ValueJson.Quote(ProfileName)),
        ];

    /// <summary>Generates the file for one set, in the folder of that set.</summary>
    /// <param name="set">The set.</param>
    /// <param name="codeRoot">The folder in which to look for code that uses the set.</param>
    public static (string Path, string Text) For(WorkspaceSet set, string codeRoot) => Write(set.Folder, codeRoot, [set], []);

    /// <summary>Generates the file for all sets under a folder. Code is looked for in <paramref name="codeRoot"/>, or else in the folder.</summary>
    public static (string Path, string Text) For(string folder, IReadOnlyList<WorkspaceSet> sets, string? codeRoot = null) =>
        Write(folder, codeRoot ?? folder, sets, PathsToList(sets));

    // Listing a folder makes every YAML file in it a manifest, so list single files if it also contains other YAML.
    public static IEnumerable<string> PathsToList(IEnumerable<WorkspaceSet> sets) =>
        sets.GroupBy(set => set.Folder)
            .SelectMany(inFolder =>
            {
                var manifests = inFolder.SelectMany(set => set.Manifests.Manifests).Select(manifest => manifest.Path).ToList();
                return FolderListing.Of(inFolder.Key).YamlFiles.Except(manifests).All(FolderListing.IsTestFile)
                    ? [inFolder.Key]
                    : manifests;
            });

    public static JsonField ManifestsField(string folder, IEnumerable<string> paths) =>
        JsonField.OfList(
            "manifests",
            [.. paths.Select(path => CanonicalPath.Relative(folder, path))],
            "Folders or files. All paths are relative to this file."
        );

    /// <summary>Lists the folders whose code uses keys, except those that overlap one in <paramref name="listed"/>.</summary>
    public static JsonField CodeField(string folder, string codeRoot, IEnumerable<WorkspaceSet> sets, string[] listed) =>
        JsonField.OfList(
            "code",
            Array.FindAll(CodeFolders.Suggest(codeRoot, folder, [.. sets.Select(set => set.Manifests)]), relative =>
                CanonicalPath.Normalize(Path.Join(folder, relative)) is var path
                && !Array.Exists(listed, known => CanonicalPath.IsWithin(path, known) || CanonicalPath.IsWithin(known, path))
            ),
            "These folders have code that uses keys. Its keys are checked and renamed too."
        );

    public static JsonField StoresField(ProfileRequirements needs) =>
        JsonField.OfObject(
            "stores",
            needs.Stores.Select(store => new JsonField(store.Key, ValueJson.Quote(GuessClient(store.Value, store.Key)))),
            "The client for each store name. These are guesses, so check them."
        );

    public static List<JsonField> ProfileFields(ProfileRequirements needs)
    {
        List<JsonField> profile =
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
            .. Section("connections", ConnectionsComment, needs.Connections, _ => EmptyConnection),
        ];
        if (needs.Clients.Contains(ClientKind.Kvs) || needs.Stores.Keys.Any(name => GuessClient(needs.Stores[name], name) == "KVS"))
            profile.Add(new("kvs", """{ "url": "memory:" }""", "The embedded store. For Redis, write \"redis://localhost:6379\"."));
        if (needs.Clients.Contains(ClientKind.File))
            profile.Add(new("fileRoot", "\".\"", "The folder of the File client."));
        return profile;
    }

    private static (string Path, string Text) Write(
        string folder,
        string codeRoot,
        IReadOnlyList<WorkspaceSet> sets,
        IEnumerable<string> listed
    )
    {
        var needs = new ProfileRequirements(sets);
        // Before the first manifest, a connection is what lets one be generated from a table.
        var profile =
            sets.Count > 0 ? ProfileFields(needs) : [JsonField.OfObject("connections", [new("main", EmptyConnection)], ConnectionsComment)];
        JsonField[] root =
        [
            ManifestsField(folder, listed),
            CodeField(folder, codeRoot, sets, []),
            StoresField(needs),
            .. InitialFields,
            JsonField.OfObject("profiles", [JsonField.OfObject(ProfileName, profile)]),
        ];
        return (Path.Join(folder, Configuration.FileName), JsonField.RenderObject(root.Where(each => !each.IsEmpty)) + "\n");
    }

    private static JsonField[] Section(string name, string comment, SortedDictionary<string, Key> needed, Func<Key, string> value) =>
        needed.Count == 0 ? [] : [JsonField.OfObject(name, needed.Select(need => new JsonField(need.Key, value(need.Value))), comment)];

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
}
