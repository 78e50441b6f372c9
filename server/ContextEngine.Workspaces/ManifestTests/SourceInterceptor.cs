using ContextEngine.Runtime;
using ContextEngine.Runtime.Calls;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>
/// Stands between the engine and its sources, and knows which load each read belongs to. That needs one call at a time, so the
/// <see cref="State"/> must have a <see cref="StateOptions.MaxConcurrency"/> of 1.
/// </summary>
internal abstract class SourceInterceptor : ICallInterceptor, IEnvClient, IDbListClient
{
    /// <summary>The call that is running.</summary>
    protected ClientCall Current { get; set; } = null!;

    /// <summary>The key by which a test names the call's load.</summary>
    public static string LoadNameOf(ClientCall call) => call.Block.DeclaredOn.Path is { Length: > 0 } path ? path : call.Key.Path;

    public abstract ValueTask<Value?> CallAsync(ClientCall call, ClientOperation operation, CancellationToken token);

    public abstract ValueTask<Value?> ReadAsync(Endpoint endpoint, CancellationToken token);

    public abstract ValueTask<string?> GetAsync(string name, CancellationToken cancellationToken = default);

    ValueTask<IReadOnlyList<Value>> IDbClient.GetAsync(DbRows rows, IReadOnlyList<string> columns, CancellationToken cancellationToken) =>
        QueryAsync(rows, client => client.GetAsync(rows, columns, cancellationToken));

    ValueTask<IReadOnlyList<Value>> IDbListClient.GetManyAsync(
        DbRows rows,
        IReadOnlyList<string> columns,
        int maxRows,
        CancellationToken cancellationToken
    ) => QueryAsync(rows, client => client.GetManyAsync(rows, columns, maxRows, cancellationToken));

    ValueTask IEnvClient.SetAsync(string name, string value, CancellationToken cancellationToken) => throw ReadOnly();

    ValueTask<bool> IEnvClient.DeleteAsync(string name, CancellationToken cancellationToken) => throw ReadOnly();

    ValueTask IDbClient.SetAsync(DbRows rows, Value values, CancellationToken cancellationToken) => throw ReadOnly();

    ValueTask<bool> IDbClient.DeleteAsync(DbRows rows, CancellationToken cancellationToken) => throw ReadOnly();

    /// <summary>Answers a query, which <paramref name="run"/> can send to a real client.</summary>
    protected abstract ValueTask<IReadOnlyList<Value>> QueryAsync(DbRows rows, Func<IDbListClient, ValueTask<IReadOnlyList<Value>>> run);

    private static NotSupportedException ReadOnly() => new("The engine only reads variables and databases.");
}
