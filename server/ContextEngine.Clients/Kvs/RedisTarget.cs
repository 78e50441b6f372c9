using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>The settings of a connection to Redis, from a URL or from a StackExchange.Redis configuration string.</summary>
internal sealed class RedisTarget
{
    public const int DefaultPort = 6379;
    public const int DefaultSentinelPort = 26379;

    public RedisTarget(string text, string baseFolder)
    {
        if (RedisConfiguration.IsConfiguration(text))
            RedisConfiguration.Read(text, this);
        else
            RedisUrl.Read(text, baseFolder, this);
    }

    /// <summary>Names the server of a connection that the application opened.</summary>
    public RedisTarget(string host, int port) => Nodes.Add((host, port));

    /// <summary>The server, the seed nodes of a cluster, or the sentinels.</summary>
    public List<(string Host, int Port)> Nodes { get; } = [];

    /// <summary>The configuration string, whose other options the driver applies. It is null for a URL.</summary>
    public string? Configuration { get; set; }

    public DbTls Tls { get; set; }

    public string? User { get; set; }

    public string? Password { get; set; }

    public int Database { get; set; }

    public string? RootCertificate { get; set; }

    public string? Certificate { get; set; }

    public string? CertificateKey { get; set; }

    /// <summary>The name under which the sentinels know the primary, or null if the nodes are not sentinels.</summary>
    public string? SentinelService { get; set; }

    public string? SentinelUser { get; set; }

    public string? SentinelPassword { get; set; }

    public bool HasCredentials => User is not null || Password is not null;

    public override string ToString()
    {
        var address = ServerUrl.Address(Nodes[0].Host, Nodes[0].Port);
        return SentinelService is null ? $"Redis at {address}" : $"Redis \"{SentinelService}\" of the sentinel at {address}";
    }
}
