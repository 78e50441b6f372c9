using System.Globalization;

namespace ContextEngine.Clients;

/// <summary>The connection settings in a <c>redis://</c> or <c>rediss://</c> URL.</summary>
internal sealed class RedisTarget
{
    private const int DefaultPort = 6379;
    private const string Example = "redis://user:password@host:6379/0";

    public RedisTarget(string text, string baseFolder)
    {
        if (
            !text.StartsWith("redis://", StringComparison.OrdinalIgnoreCase)
            && !text.StartsWith("rediss://", StringComparison.OrdinalIgnoreCase)
        )
            throw ClientErrors.Failed("The KVS URL does not start with redis://, rediss:// or memory:.", $"Write it as {Example}.");

        var url = ServerUrl.Parse(text, "The KVS URL", Example);
        Nodes = [(url.Host, url.Port ?? DefaultPort)];
        Tls = url.Scheme == "rediss";
        // As in redis-cli, a single word before the @ is the password.
        (User, Password) = url.Password is null ? (null, url.User) : (url.User, url.Password);
        Database = int.TryParse(url.Path ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw ClientErrors.Failed("The path of the KVS URL is not a database number.", $"Write it as {Example}.");

        foreach (var (name, value) in url.Options)
        {
            switch (name)
            {
                case "node":
                    var node = ServerUrl.Parse("redis://" + value, "A node of the KVS URL", "node=host:6379");
                    Nodes.Add((node.Host, node.Port ?? DefaultPort));
                    break;
                case "sslrootcert" when Tls:
                    RootCertificate = Path.Combine(baseFolder, value);
                    break;
                case "sslcert" when Tls:
                    Certificate = Path.Combine(baseFolder, value);
                    break;
                case "sslkey" when Tls:
                    CertificateKey = Path.Combine(baseFolder, value);
                    break;
                default:
                    throw ClientErrors.Failed(
                        "The KVS URL has an unsupported option.",
                        "The options are node and, with rediss://, sslrootcert, sslcert and sslkey."
                    );
            }
        }
    }

    /// <summary>The server, or the seed nodes of a cluster.</summary>
    public List<(string Host, int Port)> Nodes { get; }

    public bool Tls { get; }

    public string? User { get; }

    public string? Password { get; }

    public int Database { get; }

    public string? RootCertificate { get; }

    public string? Certificate { get; }

    public string? CertificateKey { get; }

    public override string ToString() => $"Redis at {ServerUrl.Address(Nodes[0].Host, Nodes[0].Port)}";
}
