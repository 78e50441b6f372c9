namespace ContextEngine.Clients;

/// <summary>How a <see cref="DbClient"/> finds its databases, and how many connections it keeps.</summary>
public sealed class DbClientOptions
{
    /// <summary>The base folder for relative paths of SQLite databases and certificates. Defaults to the current directory.</summary>
    public string? BaseFolder { get; set; }

    /// <summary>Connections that manifests refer to by name, each an object or a URL.</summary>
    public IDictionary<string, Value> Connections { get; init; } = new Dictionary<string, Value>();

    /// <summary>The maximum number of connection pools. Beyond it, the least recently used pool is closed.</summary>
    public int MaxPools { get; set; } = 32;

    /// <summary>The maximum number of connections in one pool. Further calls wait for a free connection.</summary>
    public int MaxConnectionsPerPool { get; set; } = 20;

    /// <summary>
    /// The maximum number of connections to one server, across all pools. Further calls wait in a queue. The default lets two
    /// instances of an application run under PostgreSQL's default <c>max_connections</c> of 100.
    /// </summary>
    public int MaxConnectionsPerServer { get; set; } = 40;

    internal TimeProvider Clock { get; init; } = TimeProvider.System;
}
