using System.Text;
using ContextEngine.Clients;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>What an evaluation runs with: a profile with its variables filled in, or what stands in for none.</summary>
internal sealed record ResolvedProfile(string? Name, string BaseFolder, string FileRoot, EnvClient Env)
{
    public Dictionary<string, Value> Inputs { get; init; } = [];

    public Dictionary<string, Value> Memory { get; init; } = [];

    public Dictionary<string, Value> Connections { get; init; } = [];

    public string? KvsUrl { get; init; }

    public KvsEncoding KvsEncoding { get; init; }

    public TimeSpan? Timeout { get; init; }
}

/// <summary>Chooses a profile and fills in its <c>${env:NAME}</c>. It reads <c>envFile</c> anew each time.</summary>
internal sealed class ProfileResolver
{
    public const string Variable = "CONTEXT_ENGINE_PROFILE";

    private readonly List<ConfigurationProblem> _problems = [];
    private readonly Dictionary<string, string> _overrides = [];
    private readonly Configuration _configuration;
    private readonly FieldChecker _check;
    private EnvClient _env = new();

    private ProfileResolver(Configuration configuration)
    {
        _configuration = configuration;
        _check = new(_problems);
    }

    /// <summary>The profile of that name, else the default. Null where there are no profiles.</summary>
    /// <exception cref="ConfigurationException">There is none of that name, or there are several and no default.</exception>
    public static Profile? Choose(Configuration? configuration, string? name)
    {
        var profiles = configuration?.Profiles ?? [];
        var names = profiles.Select(profile => profile.Name).ToArray();
        if (string.IsNullOrEmpty(name))
        {
            return configuration?.DefaultProfile
                ?? (
                    profiles.Count == 0
                        ? null
                        : throw new ConfigurationException(
                            $"{Configuration.FileName} has several profiles, and none is chosen.",
                            $"Pass --profile, set {Variable}, or add `defaultProfile`. The profiles are: {string.Join(", ", names)}."
                        )
                );
        }
        return profiles.FirstOrDefault(profile => profile.Name == name)
            ?? throw new ConfigurationException(
                $"There is no profile `{name}`.",
                configuration is null ? $"These manifests have no {Configuration.FileName}. `context-engine init` writes one."
                    : names.Length == 0 ? $"Add it to `profiles` in {Configuration.FileName}."
                    : FieldChecker.Suggest(name, names)
            );
    }

    /// <exception cref="ConfigurationException">The configuration is bad, or the profile cannot be used as it is.</exception>
    public static ResolvedProfile Resolve(WorkspaceSet set, string? name) => Resolve(set.Configuration, set.Folder, name);

    /// <summary>The same for a folder that need not hold a manifest yet.</summary>
    public static ResolvedProfile Resolve(Configuration? configuration, string setFolder, string? name)
    {
        if (configuration is { Problems.Count: > 0 })
            throw new ConfigurationException([configuration]);
        if (Choose(configuration, name) is { } profile)
            return new ProfileResolver(configuration!).Resolve(profile);
        var folder = configuration?.Folder ?? (CanonicalPath.IsOnDisk(setFolder) ? setFolder : Environment.CurrentDirectory);
        return new(null, folder, folder, new());
    }

    private ResolvedProfile Resolve(Profile profile)
    {
        var item = profile.Item;
        var envFile = item["envFile"] is { } file ? PathOf(file) : null;
        if (envFile is not null)
            Attempt(item["envFile"]!, () => _env = new(envFile));
        foreach (var variable in profile.Section("env"))
        {
            // A null only lists the variable, and leaves its value to the process or the file.
            if (variable.Kind != ValueKind.Null)
                _overrides[variable.Name!] = Spell(variable);
        }
        ThrowProblems();
        Attempt(item, () => _env = new(envFile, _overrides));

        var url = item["kvs"]?["url"];
        var encoding = item["kvs"]?["encoding"];
        ResolvedProfile resolved = new(
            profile.Name,
            _configuration.Folder,
            item["fileRoot"] is { } root ? PathOf(root) : _configuration.Folder,
            _env
        )
        {
            Inputs = Values(profile, "inputs"),
            Memory = Values(profile, "memory"),
            Connections = Values(profile, "connections"),
            KvsUrl = url is null ? null : Spell(url),
            KvsEncoding = encoding is null ? KvsEncoding.Json : EncodingOf(encoding),
            Timeout = item["timeoutSeconds"] is { } timeout ? Profile.ReadTimeout(timeout, Spell(timeout), _check) : null,
        };
        ThrowProblems();
        // A client connects on first use, so to make one only checks the URL.
        if (resolved.KvsUrl is not null)
            Attempt(url!, () => (KvsClient.Create(resolved.KvsUrl) as IDisposable)?.Dispose());
        ThrowProblems();
        return resolved;
    }

    private void ThrowProblems()
    {
        if (_problems.Count > 0)
            throw new ConfigurationException(_configuration, _problems.DistinctBy(problem => problem.Span));
    }

    private void Attempt(JsonItem item, Action use)
    {
        try
        {
            use();
        }
        catch (ClientException fault)
        {
            _check.Report(item, $"cannot be used. {fault.Message}", fault.Help);
        }
    }

    private KvsEncoding EncodingOf(JsonItem item)
    {
        var text = Spell(item).ToLowerInvariant();
        if (!ConfigurationReader.Encodings.Contains(text))
            _check.Report(item, "must be \"json\" or \"binary\".", "Correct the variable.");
        return text == "binary" ? KvsEncoding.Binary : KvsEncoding.Json;
    }

    private Dictionary<string, Value> Values(Profile profile, string section) =>
        profile.Section(section).ToDictionary(field => field.Name!, field => Profile.ValueOf(field, SpellValue));

    private string PathOf(JsonItem item) => Path.GetFullPath(Path.Combine(_configuration.Folder, Spell(item).Replace('\\', '/')));

    private string Spell(JsonItem item) => SpellValue(item).Text!;

    /// <summary>A variable with a secret name stays masked in the value that it is spliced into.</summary>
    private Value SpellValue(JsonItem item)
    {
        var text = item.Text!;
        var spelled = new StringBuilder();
        var shown = new StringBuilder();
        var at = 0;
        while (text.IndexOf(Profile.VariableStart, at, StringComparison.Ordinal) is var start and >= 0)
        {
            var end = text.IndexOf('}', start);
            var name = end < 0 ? "" : text[(start + Profile.VariableStart.Length)..end];
            if (name.Length == 0)
            {
                _check.Report(item, "has a `${env:` without a name and a closing brace.", "Write `${env:NAME}`.");
                break;
            }
            var value = _overrides.GetValueOrDefault(name) ?? _env[name];
            if (value is null)
                _check.Report(
                    item,
                    $"needs the variable {name}, which is not set.",
                    "Set it, or add it to the profile's `env` or `envFile`. In `env`, a variable sees only those above it."
                );
            spelled.Append(text, at, start - at).Append(value);
            shown.Append(text, at, start - at).Append(Secrets.IsSecretName(name) ? Secrets.Mask : value);
            at = end + 1;
        }
        Value whole = spelled.Append(text.AsSpan(at)).ToString();
        return shown.Append(text.AsSpan(at)).Equals(spelled) ? whole : whole.ShownAs(shown.ToString());
    }
}
