namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>The source of <see cref="Manifest"/>. It counts loads, and holds back their responses until a test opens the gate.</summary>
internal sealed class GatedApi : IHttpClient
{
    public const string Manifest = """
        user:
          _store: {client: KVS, key: "${input}", ttl: 6000}
          _load: {client: HTTP, url: user, map: {role: role, pin: role}}
          role:
          pin: {_store: null}
          note:
        """;

    private int _loads;

    public TaskCompletionSource Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The user's role, or null if there is no such user.</summary>
    public string Role { get; set; } = "old";

    public int Loads => _loads;

    public static GatedApi Open(string role)
    {
        var api = new GatedApi { Role = role };
        api.Gate.SetResult();
        return api;
    }

    public void WaitForLoads(int count) => Wait.Until(() => Loads >= count, () => $"There were {Loads} loads, not {count}.");

    public async ValueTask<Value> GetAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken)
    {
        var row = Role is null ? null : With(null, "role", Role);
        Interlocked.Increment(ref _loads);
        await Gate.Task.WaitAsync(cancellationToken);
        return row;
    }

    public ValueTask SetAsync(string url, IReadOnlyDictionary<string, string> headers, Value value, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public ValueTask<bool> DeleteAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken) =>
        throw new NotSupportedException();
}
