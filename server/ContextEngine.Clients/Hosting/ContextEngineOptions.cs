namespace ContextEngine.Clients;

/// <summary>How <c>AddContextEngine</c> sets up the clients and each request's <see cref="State"/>.</summary>
public sealed class ContextEngineOptions
{
    /// <summary><c>redis://</c>, <c>rediss://</c> or <c>memory:</c>. Without it there is no KVS.</summary>
    public string? KvsUrl { get; set; }

    /// <summary>How values are written to the KVS.</summary>
    public KvsEncoding KvsEncoding { get; set; }

    /// <summary>Named connections and the bounds on pools. Its base folder defaults to the manifests' folder.</summary>
    public DbClientOptions Db { get; } = new();

    /// <summary>The root of the <c>File</c> client. Default: the manifests' folder.</summary>
    public string? FileRoot { get; set; }

    /// <summary>A <c>.env</c> file, whose variables win over the process's.</summary>
    public string? EnvFile { get; set; }

    /// <summary>
    /// For a manifest in the <c>context</c> dialect: which client serves which name, such as <c>Db</c> for <c>Accounts</c>.
    /// </summary>
    public IDictionary<string, string> Stores { get; } = new Dictionary<string, string>();

    /// <summary>Gives the values that a request starts with, by key. It runs once in each scope, and gets that scope's services.</summary>
    public Func<IServiceProvider, IReadOnlyDictionary<string, Value>>? Inputs { get; set; }

    /// <summary>The timeout and tracing of every request. Without a logger of its own it gets the application's.</summary>
    public StateOptions State { get; set; } = new();
}
