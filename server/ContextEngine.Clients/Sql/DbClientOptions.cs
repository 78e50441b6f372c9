namespace ContextEngine.Clients;

/// <summary>How a <see cref="DbClient"/> finds its databases, and how many connections it keeps.</summary>
public sealed class DbClientOptions
{
    /// <summary>The folder from which the relative paths of SQLite databases and certificates start. Default: the working folder.</summary>
    public string? BaseFolder { get; set; }

    /// <summary>Connections that manifests refer to by name, each an object or a URL.</summary>
    public IDictionary<string, Value> Connections { get; init; } = new Dictionary<string, Value>();

    /// <summary>How many different connections keep a pool. One more closes the pool that has rested longest.</summary>
    public int MaxPools { get; set; } = 32;

    /// <summary>How many connections one pool opens at most. Further calls wait their turn.</summary>
    public int MaxConnectionsPerPool { get; set; } = 20;
}
