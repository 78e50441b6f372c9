using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Evaluation;

/// <summary>Evaluates keys under a profile. It is thread-safe, is shared by the whole process, and connects only on demand.</summary>
internal sealed class Evaluator : IDisposable
{
    private const int MaxIdleClients = 12;

    private readonly ClientPool _clients = new(MaxIdleClients);

    /// <summary>Runs one operation as a new request. An invalid configuration or a cancellation is returned as an error result.</summary>
    public async Task<EvaluationResult> EvaluateAsync(
        WorkspaceSet set,
        EvaluationRequest request,
        EvaluationOptions options,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            using var session = Open(set, options);
            return WithFileRootWarning(await session.RunAsync(request, cancellationToken), session.FileRoot);
        }
        catch (ConfigurationException bad)
        {
            return EvaluationResult.Rejected(request.Key, EvaluationError.BadConfiguration, bad.Message, bad.Help);
        }
    }

    /// <summary>Opens a session with its own InMemory client and dry-run overlay.</summary>
    /// <exception cref="ConfigurationException">The profile cannot be used.</exception>
    public EvaluationSession Open(WorkspaceSet set, EvaluationOptions options)
    {
        var profile = ProfileResolver.Resolve(set, options.Profile);
        List<IDisposable> leases = [];
        var clients = new StateClients
        {
            InMemory = new InMemoryClient(Overlay(profile.Memory, options.Memory)),
            Env = profile.Env,
            File = new FileClient(profile.FileRoot),
            Http = _clients.Take("", () => new JsonHttpClient(), leases),
            Db = TakeDb(profile, leases),
            Kvs = profile.KvsUrl is not { } url
                ? null
                : _clients.Take(
                    $"{profile.BaseFolder}\n{profile.Name}\n{profile.KvsEncoding}\n{url}",
                    () => KvsClient.CreateFrom(profile.BaseFolder, url, profile.KvsEncoding),
                    leases
                ),
        };
        var stateOptions = new StateOptions
        {
            Inputs = InputsOf(profile.Inputs, options.Inputs),
            Trace = true,
            RevealSecrets = options.Reveal,
            DryRun = !options.Write,
        };
        // Unlike a service, a tool gives a store the whole timeout, so that it can say why a connection fails.
        stateOptions = stateOptions with { Timeout = profile.Timeout ?? stateOptions.Timeout };
        clients = options.Write ? clients : DryRun.Over(clients);
        if (options.Recording is { } recording)
            (clients, stateOptions) = (recording.Over(clients, stateOptions.Inputs!), stateOptions with { MaxConcurrency = 1 });
        return new(new(set.Manifests), clients, stateOptions, profile.Name, leases) { FileRoot = profile.FileRoot };
    }

    public void Dispose() => _clients.Dispose();

    // If the root folder is missing, every File load ends in NotFound, which a default would hide.
    private static EvaluationResult WithFileRootWarning(EvaluationResult result, string root)
    {
        var read = result.Trace.FirstOrDefault(step => "File".Equals(step.Client, StringComparison.OrdinalIgnoreCase));
        if (read is null || Directory.Exists(root))
            return result;
        var warning = new TraceStep
        {
            Key = read.Key,
            Depth = read.Depth,
            Start = read.Start,
            Location = read.Location,
            Action = TraceActions.Warning,
            Message = $"The File client's folder {root} does not exist. Create it, or correct the profile's `fileRoot`.",
        };
        return result with { Trace = [.. result.Trace.SelectMany(step => ReferenceEquals(step, read) ? [warning, step] : new[] { step })] };
    }

    private DbClient TakeDb(ResolvedProfile profile, List<IDisposable> leases) =>
        _clients.Take(
            $"{profile.BaseFolder}\n{Value.Map(profile.Connections)}",
            () => new DbClient(new DbClientOptions { BaseFolder = profile.BaseFolder, Connections = profile.Connections }),
            leases
        );

    // An input for a branch also overrides the profile's inputs for the keys that its value contains.
    public static Dictionary<string, Value> InputsOf(Dictionary<string, Value> profile, IReadOnlyDictionary<string, Value>? given)
    {
        var inputs = new Dictionary<string, Value>(profile);
        foreach (var (branch, value) in given ?? Enumerable.Empty<KeyValuePair<string, Value>>())
        {
            foreach (var key in profile.Keys.Where(key => key.StartsWith($"{branch}.", StringComparison.Ordinal)))
            {
                if (key[(branch.Length + 1)..].Split('.').Aggregate((Value?)value, (part, name) => part?[name]) is not null)
                    inputs.Remove(key);
            }
        }
        return Overlay(inputs, given);
    }

    private static Dictionary<string, Value> Overlay(Dictionary<string, Value> under, IReadOnlyDictionary<string, Value>? over)
    {
        foreach (var (name, value) in over ?? Enumerable.Empty<KeyValuePair<string, Value>>())
            under[name] = value;
        return under;
    }
}
