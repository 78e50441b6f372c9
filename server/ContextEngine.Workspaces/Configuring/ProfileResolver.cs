using System.Text;
using ContextEngine.Clients;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>The settings of an evaluation: a profile with its variables expanded, or the defaults if there is no profile.</summary>
internal sealed record ResolvedProfile(string? Name, string BaseFolder, string FileRoot, EnvClient Env)
{
    public Dictionary<string, Value> Inputs { get; init; } = [];

    public Dictionary<string, Value> Memory { get; init; } = [];

    public Dictionary<string, Value> Connections { get; init; } = [];

    public string? KvsUrl { get; init; }

    public KvsEncoding KvsEncoding { get; init; }

    public TimeSpan? Timeout { get; init; }
}

/// <summary>Chooses a profile and expands each <c>${env:NAME}</c> in it. It reads <c>envFile</c> again every time.</summary>
internal sealed class ProfileResolver
{
    public const string Variable = "CONTEXT_ENGINE_PROFILE";

    private readonly List<ConfigurationError> _errors = [];
    private readonly Dictionary<string, string> _overrides = [];
    private readonly Configuration _configuration;
    private readonly FieldChecker _check;
    private readonly Dictionary<string, string>? _testVariables;
    private EnvClient _env;

    private ProfileResolver(Configuration configuration, Dictionary<string, string>? testVariables = null)
    {
        _testVariables = testVariables;
        _env = CreateEnv(null);
        _configuration = configuration;
        _check = new(_errors);
    }

    /// <summary>Returns the named profile, or the default one if no name is given. Null if there are no profiles.</summary>
    /// <exception cref="ConfigurationException">The name is unknown, or there are several profiles and no default.</exception>
    public static Profile? Choose(Configuration? configuration, string? name)
    {
        var profiles = configuration?.Profiles ?? [];
        var names = profiles.Select(profile => profile.Name).ToArray();
        if (string.IsNullOrEmpty(name))
        {
            if (configuration?.DefaultProfile is not null || profiles.Count == 0)
                return configuration?.DefaultProfile;
            throw new ConfigurationException(
                $"{Configuration.FileName} has several profiles, and none is chosen.",
                $"Pass --profile, set {Variable}, or add `defaultProfile`. The profiles are: {string.Join(", ", names)}."
            );
        }
        if (profiles.FirstOrDefault(profile => profile.Name == name) is { } named)
            return named;

        var help = configuration switch
        {
            null => $"These manifests have no {Configuration.FileName}. Run `context-engine init` to create one.",
            { Profiles.Count: 0 } => $"Add it to `profiles` in {Configuration.FileName}.",
            _ => FieldChecker.Suggest(name, names),
        };
        throw new ConfigurationException($"There is no profile `{name}`.", help);
    }

    /// <exception cref="ConfigurationException">The configuration is invalid, or the profile cannot be used.</exception>
    public static ResolvedProfile Resolve(WorkspaceSet set, string? name) => Resolve(set.Configuration, set.Folder, name);

    /// <summary>Resolves the profile for a folder, which does not have to contain a manifest yet.</summary>
    public static ResolvedProfile Resolve(Configuration? configuration, string setFolder, string? name)
    {
        if (configuration is { Errors.Count: > 0 })
            throw new ConfigurationException([configuration]);
        if (Choose(configuration, name) is { } profile)
            return new ProfileResolver(configuration!).Resolve(profile);
        var folder = configuration?.Folder ?? (CanonicalPath.IsOnDisk(setFolder) ? setFolder : Environment.CurrentDirectory);
        return new(null, folder, folder, new());
    }

    /// <summary>
    /// Resolves a profile for a manifest test, whose variables replace the process's. It has no KVS URL, and lacks each entry that needs a
    /// variable which is not set. A missing <c>envFile</c> counts as empty, because it is usually not committed.
    /// </summary>
    public static ResolvedProfile ResolveForTest(Configuration configuration, string? name, Dictionary<string, string> variables)
    {
        var resolver = new ProfileResolver(configuration, variables);
        return Choose(configuration, name) is { } profile
            ? resolver.Resolve(profile)
            : new(null, configuration.Folder, configuration.Folder, resolver._env);
    }

    private EnvClient CreateEnv(string? envFile) =>
        _testVariables is { } variables
            ? new(File.Exists(envFile) ? envFile : null, _overrides.Concat(variables), name => variables.GetValueOrDefault(name))
            : new(envFile, _overrides);

    /// <summary>Whether a test leaves the entry out, because it needs a variable that is not set.</summary>
    private bool IsLeftOut(JsonItem item) =>
        _testVariables is not null
        && (
            item.Children.Exists(IsLeftOut)
            || (item.Text ?? "").Split(Profile.VariableStart).Skip(1).Any(rest => VariableOf(rest.Split('}')[0]) is null)
        );

    private string? VariableOf(string name) => _testVariables?.GetValueOrDefault(name) ?? _overrides.GetValueOrDefault(name) ?? _env[name];

    private ResolvedProfile Resolve(Profile profile)
    {
        var item = profile.Item;
        var envFile = item["envFile"] is { } file && !IsLeftOut(file) ? PathOf(file) : null;
        if (envFile is not null)
            TryUse(item["envFile"]!, () => _env = CreateEnv(envFile));
        foreach (var variable in profile.Section("env"))
        {
            // A null entry only documents the variable. Its value comes from the process or the file.
            if (variable.Kind != ValueKind.Null && !IsLeftOut(variable))
                _overrides[variable.Name!] = Expand(variable);
        }
        ThrowIfErrors();
        TryUse(item, () => _env = CreateEnv(envFile));

        var url = _testVariables is null ? item["kvs"]?["url"] : null;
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
            KvsUrl = url is null ? null : Expand(url),
            KvsEncoding = encoding is null || IsLeftOut(encoding) ? KvsEncoding.Json : EncodingOf(encoding),
            Timeout =
                item["timeoutSeconds"] is { } timeout && _testVariables is null
                    ? Profile.ReadTimeout(timeout, Expand(timeout), _check)
                    : null,
        };
        ThrowIfErrors();
        // A client connects on first use, so creating one only validates the URL.
        if (resolved.KvsUrl is not null)
            TryUse(url!, () => (KvsClient.Create(resolved.KvsUrl) as IDisposable)?.Dispose());
        ThrowIfErrors();
        return resolved;
    }

    private void ThrowIfErrors()
    {
        if (_errors.Count > 0)
            throw new ConfigurationException(_configuration, _errors.DistinctBy(error => error.Span));
    }

    private void TryUse(JsonItem item, Action use)
    {
        try
        {
            use();
        }
        catch (ClientException error)
        {
            _check.Report(item, $"cannot be used. {error.Message}", error.Help);
        }
    }

    private KvsEncoding EncodingOf(JsonItem item)
    {
        var text = Expand(item).ToLowerInvariant();
        if (!ConfigurationReader.Encodings.Contains(text))
            _check.Report(item, "must be \"json\" or \"binary\".", "Correct the variable.");
        return text == "binary" ? KvsEncoding.Binary : KvsEncoding.Json;
    }

    private Dictionary<string, Value> Values(Profile profile, string section) =>
        profile
            .Section(section)
            .Where(field => !IsLeftOut(field))
            .ToDictionary(field => field.Name!, field => Profile.ValueOf(field, ExpandValue));

    private string PathOf(JsonItem item) => Path.GetFullPath(Path.Combine(_configuration.Folder, Expand(item).Replace('\\', '/')));

    private string Expand(JsonItem item) => ExpandValue(item).Text!;

    /// <summary>Expands the variables in a string. A variable with a secret name is masked wherever the result is shown.</summary>
    private Value ExpandValue(JsonItem item)
    {
        var text = item.Text!;
        var expanded = new StringBuilder();
        var masked = new StringBuilder();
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
            var value = VariableOf(name);
            if (value is null)
                _check.Report(
                    item,
                    $"needs the variable {name}, which is not set.",
                    "Set it, or add it to the profile's `env` or `envFile`. An entry in `env` can only refer to the entries above it."
                );
            expanded.Append(text, at, start - at).Append(value);
            masked.Append(text, at, start - at).Append(Secrets.IsSecretName(name) ? Secrets.Mask : value);
            at = end + 1;
        }
        Value whole = expanded.Append(text.AsSpan(at)).ToString();
        return masked.Append(text.AsSpan(at)).Equals(expanded) ? whole : whole.WithMask(masked.ToString());
    }
}
