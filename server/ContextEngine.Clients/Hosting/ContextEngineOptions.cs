namespace ContextEngine.Clients;

/// <summary>How <c>AddContextEngine</c> sets up the clients and each request's <see cref="State"/>.</summary>
public sealed class ContextEngineOptions
{
    /// <summary>The KVS URL: <c>redis://</c>, <c>rediss://</c> or <c>memory:</c>. If it is not set, there is no KVS client.</summary>
    public string? KvsUrl { get; set; }

    /// <summary>
    /// Returns the application's own Redis connection, to use instead of <see cref="KvsUrl"/>. It is never closed by the client.
    /// </summary>
    public Func<IServiceProvider, StackExchange.Redis.IConnectionMultiplexer>? Redis { get; set; }

    /// <summary>Whether an error in the manifests stops the application from starting. Otherwise it is only logged.</summary>
    public bool FailOnManifestErrors { get; set; }

    /// <summary>Whether new requests use the manifests' new version after their files change. A version that adds an error is not used.</summary>
    public bool ReloadManifests { get; set; }

    /// <summary>How values are written to the KVS.</summary>
    public KvsEncoding KvsEncoding { get; set; }

    /// <summary>Named database connections and pool limits. The base folder defaults to the manifest folder.</summary>
    public DbClientOptions Db { get; } = new();

    /// <summary>The root folder of the <c>File</c> client. Defaults to the manifest folder.</summary>
    public string? FileRoot { get; set; }

    /// <summary>The path of a <c>.env</c> file. Its variables override those of the process.</summary>
    public string? EnvFile { get; set; }

    /// <summary>
    /// Maps the store names of a manifest in the <c>context</c> dialect to clients, such as <c>Accounts</c> to <c>Db</c>.
    /// </summary>
    public IDictionary<string, string> Stores { get; } = new Dictionary<string, string>();

    /// <summary>Returns the request inputs, by key. It is called once per scope, with the services of that scope.</summary>
    public Func<IServiceProvider, IReadOnlyDictionary<string, Value>>? Inputs { get; set; }

    /// <summary>The timeout and tracing options of every request. If they have no logger, the application's is used.</summary>
    public StateOptions State { get; set; } = new();
}
