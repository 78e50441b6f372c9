using System.Net;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>Reads a StackExchange.Redis configuration string, such as <c>host:6380,password=secret,ssl=True</c>, with the driver's parser.</summary>
internal static partial class RedisConfiguration
{
    private const string Help = "Write it as host:6380,password=secret,ssl=True. A password that contains a comma needs a redis:// URL.";

    public static bool IsConfiguration(string text) => !ServerUrl.IsUrl(text) && PortOrOption().IsMatch(text);

    public static void Read(string text, RedisTarget target)
    {
        var options = Parse(text);
        target.Configuration = text;
        target.Tls = options.Ssl ? DbTls.VerifyFull : DbTls.Disable;
        (target.User, target.Password) = (NullIfEmpty(options.User), NullIfEmpty(options.Password));
        target.Database = options.DefaultDatabase ?? 0;
        target.SentinelService = NullIfEmpty(options.ServiceName);
        (target.SentinelUser, target.SentinelPassword) = (NullIfEmpty(options.SentinelUser), NullIfEmpty(options.SentinelPassword));

        if (target.SentinelService is null)
            options.SetDefaultPorts();
        foreach (var endpoint in options.EndPoints)
        {
            var (host, port) = AddressOf(endpoint);
            target.Nodes.Add((host, port == 0 ? RedisTarget.DefaultSentinelPort : port));
        }
        if (target.Nodes.Count == 0)
            throw ClientErrors.Failed("The KVS connection string has no host.", Help);
    }

    private static (string Host, int Port) AddressOf(EndPoint endpoint) =>
        endpoint switch
        {
            IPEndPoint address => (address.Address.ToString(), address.Port),
            DnsEndPoint name when Uri.CheckHostName(name.Host) != UriHostNameType.Unknown => (name.Host, name.Port),
            _ => throw ClientErrors.Failed("A host in the KVS connection string is not a host name.", Help),
        };

    private static ConfigurationOptions Parse(string text)
    {
        try
        {
            return ConfigurationOptions.Parse(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException)
        {
            // The driver's message quotes values, so only the keyword is shown.
            throw ClientErrors.Failed(
                Keyword().Match(error.Message) is { Success: true } keyword
                    ? $"The option `{keyword.Groups[1].Value}` of the KVS connection string is unsupported or has an invalid value."
                    : "The KVS connection string is not valid.",
                Help
            );
        }
    }

    private static string? NullIfEmpty(string? text) => string.IsNullOrEmpty(text) ? null : text;

    [GeneratedRegex(@"^[^@/,=]+:[0-9]+\s*(,|$)|,\s*[$\w]+\s*=")]
    private static partial Regex PortOrOption();

    [GeneratedRegex("^Keyword '([A-Za-z]+)'")]
    private static partial Regex Keyword();
}
