using ContextEngine.Clients;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Calls;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.ManifestTests.Saving;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>The clients of one test: a fresh KVS on a fake clock, an overlay over the files, SQLite scripts and stubs. None uses the network.</summary>
internal sealed class TestClients : SourceInterceptor, IHttpClient
{
    private readonly ResolvedProfile _profile;
    private readonly ScriptDatabases _databases;
    private readonly FakeClock _clock = new();
    private readonly EmbeddedKvsClient _kvs;
    private readonly DryRunFileClient _files;
    private readonly Dictionary<string, Value> _givenMemory;
    private readonly Dictionary<string, string?> _variables = [];
    private readonly Dictionary<string, Value?> _resources = [];
    private InMemoryClient _memory;

    public TestClients(ResolvedProfile profile, ScriptDatabases databases)
    {
        (_profile, _databases) = (profile, databases);
        _kvs = new(profile.KvsEncoding, _clock);
        _files = new(new FileClient(profile.FileRoot));
        _memory = new(_givenMemory = new(profile.Memory));
    }

    public Dictionary<Block, Value> Loads { get; } = [];

    /// <summary>The kinds of client and the load blocks that fail.</summary>
    public HashSet<object> Down { get; } = [];

    /// <summary>The last call to each record, which tells whose secrets it contains.</summary>
    public Dictionary<(ClientKind, string), ClientCall> RecordCalls { get; } = [];

    /// <summary>Describes the first call that could not be answered, given a way to mask. It fails the test even if the engine recovers.</summary>
    public Func<Func<Value, Value>, (string Message, string? Help)>? Unanswered { get; private set; }

    /// <summary>The clients of a new request, whose memory starts again from the given values.</summary>
    public StateClients ForNewRequest() =>
        new()
        {
            InMemory = _memory = new(_givenMemory),
            Env = this,
            Kvs = _kvs,
            File = _files,
            Http = this,
            Db = this,
            Interceptor = this,
        };

    public void Advance(int seconds) => _clock.Seconds += seconds;

    /// <exception cref="ClientException">A file's path is not allowed, or the KVS cannot encode the value.</exception>
    public async ValueTask PutAsync(ClientKind client, string name, Value? value)
    {
        switch (client)
        {
            case ClientKind.Env:
                _variables[name] = value?.Text;
                break;
            case ClientKind.Http:
                _resources[name] = value;
                break;
            case ClientKind.InMemory when value is null:
                _memory[name] = null;
                _givenMemory.Remove(name);
                break;
            case ClientKind.InMemory:
                _memory[name] = _givenMemory[name] = value;
                break;
            case ClientKind.Kvs:
                await _kvs.DeleteAsync(name);
                await (value is null ? default : _kvs.SetAsync(name, value));
                break;
            default:
                await _files.DeleteAsync(name);
                await (value is null ? default : _files.SetAsync(name, JsonFile.Write(value)));
                break;
        }
    }

    /// <exception cref="ClientException">A file cannot be read.</exception>
    public async ValueTask<Value?> PeekAsync(ClientKind client, string name) =>
        client switch
        {
            ClientKind.Http => _resources.GetValueOrDefault(name),
            ClientKind.InMemory => _memory[name],
            ClientKind.Kvs => await _kvs.GetAsync(name),
            _ => JsonFile.Read(await _files.GetAsync(name)),
        };

    public override ValueTask<Value?> CallAsync(ClientCall call, ClientOperation operation, CancellationToken token)
    {
        Current = call;
        if (call.Block.Kind == BlockKind.Store)
            RecordCalls[(call.Block.Client, call.StoreKey!.Text!)] = call;
        return Down.Contains(call.Block.Client) || Down.Contains(call.Block)
            ? throw ClientErrors.Failed($"{call.Client} is down in this test.")
            : operation(token);
    }

    public override ValueTask<Value?> ReadAsync(Endpoint endpoint, CancellationToken token) =>
        Loads.TryGetValue(endpoint.Block, out var stub)
            ? new(stub.Kind == ValueKind.Null ? null : stub)
            : endpoint.Adapter.GetAsync(endpoint, token);

    public override ValueTask<string?> GetAsync(string name, CancellationToken cancellationToken = default) =>
        new(Loads.TryGetValue(Current.Block, out var stub) ? stub[name]?.Text : _variables.GetValueOrDefault(name, _profile.Env[name]));

    protected override ValueTask<IReadOnlyList<Value>> QueryAsync(DbRows rows, Func<IDbListClient, ValueTask<IReadOnlyList<Value>>> run)
    {
        if (Loads.TryGetValue(Current.Block, out var stub))
            return new(stub.Kind == ValueKind.Map ? [stub] : stub.Items);
        var (script, connectionError) = ScriptDatabases.ScriptOf(rows.Connection, _profile);
        if (script is null)
            throw NotStubbed(connectionError);
        if (_databases.ErrorOf(script) is not { } error)
            return run(_databases.ClientFor(_profile));
        Unanswered ??= _ => (error.Message, error.Help);
        throw error;
    }

    ValueTask<Value?> IHttpClient.GetAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken) =>
        new(Resource(url));

    ValueTask IHttpClient.SetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        CancellationToken cancellationToken
    )
    {
        Resource(url);
        _resources[url] = value;
        return default;
    }

    ValueTask<bool> IHttpClient.DeleteAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken)
    {
        var existed = Resource(url) is not null;
        _resources[url] = null;
        return new(existed);
    }

    // A test may name a URL with its secret parameters masked, as messages show it.
    private Value? Resource(string url) =>
        _resources.TryGetValue(url, out var value) || _resources.TryGetValue(Secrets.MaskUrls(url), out value) ? value : throw NotStubbed();

    private ClientException NotStubbed(string? connectionError = null)
    {
        var call = Current;
        Unanswered ??= mask =>
        {
            var target = mask(call.Target).Text!;
            var isLoad = call.Block.Kind == BlockKind.Load;
            var name = isLoad ? LoadNameOf(call) : call.Key.Record!.Owner.Path;
            var fields = call.Block.RowMap?.Sources ?? [.. call.Block.Owner.Children.Select(child => child.Name)];
            var body = fields.Length == 0 ? "…" : $"{{ {string.Join(", ", fields.Select(field => $"{TestText.Scalar(field)}: …"))} }}";
            body = call.Block.IsMany ? $"[{body}]" : body;
            return (
                $"Nothing stubs the {call.Client} {(isLoad ? "load" : "store")} of `{name}`, and a test never contacts a server: `{target}`. {mask(connectionError).Text}".TrimEnd(),
                isLoad
                    ? $"Add `loads: {{ {TestText.Scalar(name)}: {body} }}` to the test's `given`. Null means NotFound."
                    : $"Add `http: {{ {TestText.Scalar(target)}: null }}` to the test's `given`, or the resource in place of null."
            );
        };
        return ClientErrors.Failed("Nothing stubs this call.");
    }

    private sealed class FakeClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
