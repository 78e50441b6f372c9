using ContextEngine.Clients;

namespace ContextEngine.Runtime.Tests;

/// <summary>An application with one manifest, <c>app.yml</c>, on the bundled clients that need no server.</summary>
internal sealed class Service : IDisposable
{
    private readonly DbClient _db;
    private readonly JsonHttpClient _http = new();
    private State _state;

    public Service(string manifest, params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files.Append(("app.yml", manifest)))
            Folder.Write(name, text);
        _db = new(
            new() { BaseFolder = Folder.Path, Connections = { ["main"] = Value.Parse("""{"driver": "sqlite", "database": "main.sql"}""") } }
        );
        Kvs = new(timeProvider: Clock);
        Catalog = new(new FileClient(Folder.Path));
        Clients = new()
        {
            InMemory = Memory,
            Env = Env,
            Kvs = Kvs,
            File = new FileClient(Folder.Path),
            Http = _http,
            Db = _db,
        };
    }

    public TempFolder Folder { get; } = new();

    public ManualClock Clock { get; } = new();

    public InMemoryClient Memory { get; } = new();

    public EnvClient Env { get; } = new();

    public EmbeddedKvsClient Kvs { get; }

    public Dictionary<string, Value> Inputs { get; } = [];

    public ManifestCatalog Catalog { get; set; }

    public StateClients Clients { get; set; }

    public StateOptions Options { get; set; } = new() { Trace = true };

    public State State => _state ??= new(Catalog, Clients, Options with { Inputs = Inputs });

    public IReadOnlyList<TraceStep> Trace { get; private set; }

    public StateException Error { get; private set; }

    /// <summary>The last operation's calls to clients, such as <c>store-read load</c>.</summary>
    public string Calls => string.Join(' ', Trace.Where(step => step.Client is not null).Select(step => step.Action));

    public string Warnings => string.Join('\n', Trace.Where(step => step.Action == TraceActions.Warning).Select(step => step.Message));

    public Service NextRequest()
    {
        _state = null;
        return this;
    }

    /// <summary>The value as JSON with single quotes, or <c>miss</c>, or the error's kind and cause.</summary>
    public string Get(string key) => Run(async () => Format(await State.GetAsync(key)));

    public string Masked(string key) => Run(async () => Format(State.Mask(await State.GetAsync(key))));

    public string Set(string key, string json, int? ttl = null) =>
        Run(async () => Format(await State.SetAsync(key, Json(json), ttl is null ? null : TimeSpan.FromSeconds(ttl.Value))));

    public string Delete(string key) => Run(async () => Format(await State.DeleteAsync(key)));

    public string Exists(string key) => Run(async () => Format(await State.ExistsAsync(key)));

    public string Stored(string storeKey) => Format(Kvs.GetAsync(storeKey).AsTask().Result);

    public void Store(string storeKey, string json) => Kvs.SetAsync(storeKey, Json(json)).AsTask().Wait();

    public void SetVariable(string name, string value) => Env.SetAsync(name, value).AsTask().Wait();

    public static Value Json(string json) => Value.Parse(json.Replace('\'', '"'));

    public void Dispose()
    {
        _db.Dispose();
        _http.Dispose();
        Folder.Dispose();
    }

    private static string Format(Value value) => value?.ToString().Replace('"', '\'') ?? "miss";

    private string Run(Func<Task<string>> operation)
    {
        try
        {
            Error = null;
            return Task.Run(operation).GetAwaiter().GetResult();
        }
        catch (StateException error)
        {
            Error = error;
            return $"{error.Kind} {error.Cause}".TrimEnd();
        }
        finally
        {
            Trace = State.TakeTrace();
        }
    }
}
