using ContextEngine.Analysis;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Reads and validates <c>context-engine.json</c>. <see cref="ProfileResolver"/> expands its variables later.</summary>
internal sealed class ConfigurationReader(Configuration configuration, FieldChecker check)
{
    public static readonly string[] Fields =
    [
        "manifests",
        "code",
        "codeReceivers",
        "apis",
        "rules",
        "stores",
        "defaultProfile",
        "profiles",
        "$schema",
    ];
    public static readonly string[] ProfileFields =
    [
        "envFile",
        "env",
        "memory",
        "inputs",
        "kvs",
        "connections",
        "fileRoot",
        "timeoutSeconds",
    ];
    public static readonly string[] KvsFields = ["url", "encoding"];
    public static readonly string[] Encodings = ["json", "binary"];

    // In the order of Severity.
    private static readonly string[] Levels = ["off", "info", "warning", "error"];

    public static Configuration Read(string path, SourceText text)
    {
        List<ConfigurationError> syntax = [],
            errors = [];
        var configuration = new Configuration(path, text);
        var root = JsonItem.Parse(text, syntax);
        if (root is { Kind: ValueKind.Map })
            new ConfigurationReader(configuration, new(errors)).Read(root);
        else if (root is not null)
            errors.Add(new(root.Span, "The configuration must be a JSON object.", "Start with `{}`."));
        if (errors.Count > 1)
            errors.Sort((a, b) => a.Span.Start - b.Span.Start);
        configuration.Errors = syntax.Count > 0 ? syntax : errors;
        return configuration;
    }

    private void Read(JsonItem root)
    {
        check.HasOnly(root, Fields, "{}");
        if (root["manifests"] is { } manifests && check.Is(manifests, ValueKind.List, """["manifest"]"""))
        {
            configuration.Manifests = new(CanonicalPath.Comparer);
            foreach (var item in manifests.Children)
                ReadListed(item);
        }
        ReadStores(root["stores"]);
        configuration.Code = CodeSettings.Read(root, configuration.Folder, check);

        List<Profile> profiles = [];
        HashSet<string> inputs = [];
        foreach (var item in check.Fields(root["profiles"], """{ "local": {} }"""))
        {
            CheckProfile(item);
            profiles.Add(new(item));
            inputs.UnionWith(profiles[^1].InputKeys);
        }
        configuration.Profiles = profiles;
        configuration.DefaultProfile = DefaultOf(profiles, root["defaultProfile"]);
        configuration.AnalysisOptions = new() { Levels = ReadRules(root["rules"]), Inputs = inputs };
        configuration.SourceSettings = new SourceSettingsReader(configuration).Read(ReadApis(root["apis"]));
    }

    private List<JsonItem> ReadApis(JsonItem? item)
    {
        List<JsonItem> apis = [];
        foreach (var api in check.Fields(item, """{ "https://api.example/v1": "openapi.yaml" }"""))
        {
            if (!check.Is(api, ValueKind.Text, "\"openapi.yaml\"") || !IsPath(api))
                continue;
            if (api.Text is "" || api.Text!.Contains("://", StringComparison.Ordinal))
                check.Report(
                    api,
                    "must be the path of a local file.",
                    "Save the OpenAPI document in the project. Checks never download one."
                );
            else if (api.Name!.Trim('/').Length == 0)
                check.Report(
                    api,
                    "has an empty name.",
                    "Name it after the start of the URLs that it describes, as the manifests write it."
                );
            else
                apis.Add(api);
        }
        return apis;
    }

    private void ReadListed(JsonItem item)
    {
        if (!check.Is(item, ValueKind.Text, "\"manifest\"") || !IsPath(item))
            return;
        var path = CanonicalPath.Of(Path.Combine(configuration.Folder, item.Text!.Replace('\\', '/')));
        configuration.Manifests!.Add(path);
        if (Directory.Exists(path))
            configuration.ListedFolders.Add(path);
        else if (!File.Exists(path))
        {
            var help = item.Text.Contains('*')
                ? "List each folder or file. Glob patterns are not supported."
                : "Paths are relative to the folder of this file.";
            check.Report(item, $"names \"{item.Text}\", which does not exist.", help);
        }
        else if (FolderListing.IsYaml(Path.GetFileName(path)))
            configuration.ListedFolders.Add(Path.GetDirectoryName(path)!);
        else
            check.Report(item, $"names \"{item.Text}\", which is not a YAML file.", "List a folder, or a file that ends in .yml or .yaml.");
    }

    private Dictionary<string, Severity> ReadRules(JsonItem? rules)
    {
        Dictionary<string, Severity> levels = [];
        if (rules is null)
            return levels;
        var codes = Array.ConvertAll(RuleTable.All, rule => rule.Code);
        foreach (var rule in check.Fields(rules, """{ "unmapped-key": "off" }"""))
        {
            if (check.IsNamedOneOf(rule, codes, "rule") && check.Choice(rule, Levels) is var level and >= 0)
                levels[rule.Name!] = (Severity)level;
        }
        return levels;
    }

    private void ReadStores(JsonItem? item)
    {
        if (item is null)
            return;
        Dictionary<string, ClientKind> stores = [];
        var names = Array.ConvertAll(Vocabulary.Clients, client => client.Name);
        foreach (var store in check.Fields(item, """{ "Accounts": "Db" }"""))
        {
            if (check.Choice(store, names) is var client and >= 0)
                stores[store.Name!] = Vocabulary.Clients[client].Kind;
        }
        configuration.Stores = stores;
    }

    private Profile? DefaultOf(List<Profile> profiles, JsonItem? name)
    {
        if (name is null || !check.Is(name, ValueKind.Text, "\"local\""))
            return profiles is [var only] ? only : null;
        if (profiles.Find(profile => profile.Name == name.Text) is { } named)
            return named;
        var help =
            profiles.Count == 0 ? "Add it to `profiles`." : FieldChecker.Suggest(name.Text!, profiles.ConvertAll(profile => profile.Name));
        check.Report(name, $"names \"{name.Text}\", which is not a profile.", help);
        return null;
    }

    private void CheckProfile(JsonItem profile)
    {
        check.HasOnly(profile, ProfileFields, """{ "envFile": ".env" }""");
        if (profile["envFile"] is { } envFile && check.Is(envFile, ValueKind.Text, "\".env\""))
            IsPath(envFile);
        if (profile["fileRoot"] is { } fileRoot && check.Is(fileRoot, ValueKind.Text, "\"data\""))
            IsPath(fileRoot);
        check.Fields(profile["memory"], """{ "header.user": 7 }""");
        check.Fields(profile["inputs"], """{ "request.user_id": 7 }""");
        foreach (var variable in check.Fields(profile["env"], """{ "DB_HOST": "localhost" }"""))
        {
            if (variable.Kind is ValueKind.List or ValueKind.Map)
                check.Is(variable, ValueKind.Text, "\"localhost\"");
        }
        foreach (var connection in check.Fields(profile["connections"], """{ "main": "postgres://localhost/shop" }"""))
        {
            if (connection.Kind != ValueKind.Text)
                check.Is(connection, ValueKind.Map, """{ "driver": "sqlite", "database": "shop.sql" }, or as a URL""");
        }
        if (profile["kvs"] is { } kvs)
            CheckKvs(kvs);
        if (profile["timeoutSeconds"] is { } timeout && !Profile.HasVariable(timeout) && check.Is(timeout, ValueKind.Number, "10"))
            Profile.ReadTimeout(timeout, timeout.Text!, check);
    }

    private void CheckKvs(JsonItem kvs)
    {
        check.HasOnly(kvs, KvsFields, """{ "url": "redis://localhost" }""");
        if (kvs["url"] is { } url)
            check.Is(url, ValueKind.Text, "\"redis://localhost\"");
        else if (kvs.Kind == ValueKind.Map && kvs.Children.TrueForAll(field => KvsFields.Contains(field.Name)))
            check.Report(kvs, "has no `url`.", "Add a redis:// or rediss:// URL, or \"memory:\" for the embedded store.");
        if (kvs["encoding"] is { } encoding && !Profile.HasVariable(encoding))
            check.Choice(encoding, Encodings);
    }

    private bool IsPath(JsonItem item)
    {
        if (item.Text!.Contains('\0'))
            check.Report(item, "is not a valid path: it contains a NUL character.", "Remove that character.");
        return !item.Text.Contains('\0');
    }
}
