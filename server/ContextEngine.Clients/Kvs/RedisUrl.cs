using System.Globalization;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>Reads a Redis URL, with the options of the common clients. An option that is not known to be harmless is refused.</summary>
internal static partial class RedisUrl
{
    private const string Example = "redis://user:password@host:6379/0";
    private const string SentinelExample = "redis+sentinel://:password@first:26379,second:26379/mymaster/0";

    public static void Read(string text, string baseFolder, RedisTarget target)
    {
        if (Scheme().Match(text) is not { Success: true, Groups: var scheme })
            throw Failed("The KVS URL does not start with redis://, rediss:// or memory:.", $"Write it as {Example}.");
        var url = ServerUrl.Parse(text, "The KVS URL", Example);
        if (url.Hosts.Count == 0)
            throw ServerUrl.Invalid("The KVS URL", Example);
        var isSentinel = scheme["sentinel"].Success;
        var options = url.Options.ConvertAll(option => new ConnectionOption(option.Name, option.Text));

        // As in redis-cli, a single word before the @ is the password.
        (target.User, target.Password) = url.Password is null ? (null, url.User) : (url.User, url.Password is "" ? null : url.Password);
        var isTls = scheme["tls"].Success || options.Exists(option => option.Key is "ssl" or "tls" && option.IsOn);
        target.Tls = isTls ? DbTls.VerifyFull : DbTls.Disable;
        AddNodes(url.Hosts, isSentinel, target);

        var database = url.Path;
        if (isSentinel && database?.Split('/', 2) is [var service, .. var rest] && !service.All(char.IsAsciiDigit))
            (target.SentinelService, database) = (service, rest.FirstOrDefault());
        target.Database = DatabaseOf(database ?? "0", "The path");

        // Lettuce puts the service in the fragment, and redis-rs its opt-out of certificate checks.
        if (isSentinel && url.Fragment is not null)
            target.SentinelService = url.Fragment;
        else if (url.Fragment == "insecure")
            options.Add(new("insecure", true));
        else if (url.Fragment is not null)
            throw ServerUrl.Invalid("The KVS URL", Example);

        foreach (var option in options)
        {
            if (option.Key is "db" or "database")
            {
                var number = DatabaseOf(option.Text, $"The option `{option.Name}`");
                if (database is not null && number != target.Database)
                    throw Failed(
                        $"The path and the option `{option.Name}` of the KVS URL name different databases.",
                        "Remove one of them."
                    );
                target.Database = number;
            }
            else if (option.Key is "node" or "addr")
                AddNodes(ServerUrl.Parse("redis://" + option.Text, "A node of the KVS URL", "node=host:6379").Hosts, isSentinel, target);
            else if (
                !ReadTls(option, baseFolder, target)
                && !(isSentinel && ReadSentinel(option, target))
                && !Harmless().IsMatch(option.Key)
            )
                throw Unsupported(option);
        }
        if (isSentinel && target.SentinelService is null)
            throw Failed("The KVS URL does not name the service that the sentinels monitor.", $"Write it as {SentinelExample}.");
    }

    private static void AddNodes(List<(string Host, int? Port)> hosts, bool isSentinel, RedisTarget target) =>
        target.Nodes.AddRange(
            hosts.Select(node => (node.Host, node.Port ?? (isSentinel ? RedisTarget.DefaultSentinelPort : RedisTarget.DefaultPort)))
        );

    private static int DatabaseOf(string text, string subject) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Failed($"{subject} of the KVS URL is not a database number.", $"Write it as {Example}.");

    private static bool ReadTls(ConnectionOption option, string baseFolder, RedisTarget target)
    {
        var isTls = target.Tls != DbTls.Disable;
        switch (option.Key)
        {
            case "ssl" or "tls":
                return option.IsOn == isTls
                    ? true
                    : throw Failed(
                        $"The option `{option.Name}` of the KVS URL turns off TLS, which the URL also asks for.",
                        "Remove one of them."
                    );
            case "sslrootcert" or "sslcacerts" when isTls:
                target.RootCertificate = option.Word == "system" ? null : Path.Combine(baseFolder, option.Text);
                return true;
            case "sslcert" or "sslcertfile" when isTls:
                target.Certificate = Path.Combine(baseFolder, option.Text);
                return true;
            case "sslkey" or "sslkeyfile" when isTls:
                target.CertificateKey = Path.Combine(baseFolder, option.Text);
                return true;
        }
        if (CheckOf(option) is not { } check)
            return false;
        if (isTls && check < target.Tls)
            target.Tls = check;
        return isTls || check == DbTls.Require;
    }

    /// <summary>How much of the certificate an option asks to check, or null if it is about something else.</summary>
    private static DbTls? CheckOf(ConnectionOption option) =>
        option.Key switch
        {
            "sslcertreqs" or "verifypeer" => option.Word switch
            {
                "none" or "certnone" => DbTls.Require,
                "ca" => DbTls.VerifyCa,
                "required" or "certrequired" or "optional" or "certoptional" or "full" => DbTls.VerifyFull,
                _ => throw option.Invalid("Use none or required."),
            },
            "insecure" or "skipverify" => option.IsOn ? DbTls.Require : DbTls.VerifyFull,
            "rejectunauthorized" => option.IsOn ? DbTls.VerifyFull : DbTls.Require,
            "sslcheckhostname" => option.IsOn ? DbTls.VerifyFull : DbTls.VerifyCa,
            _ => null,
        };

    private static bool ReadSentinel(ConnectionOption option, RedisTarget target)
    {
        if (option.Key is "sentinelmasterid" or "mastername" or "servicename")
            target.SentinelService = option.Text;
        else if (option.Key is "sentinelusername" or "sentineluser")
            target.SentinelUser = option.Text;
        else if (option.Key == "sentinelpassword")
            target.SentinelPassword = option.Text;
        else
            return false;
        return true;
    }

    // A name without a value may be a piece of a password.
    private static ClientException Unsupported(ConnectionOption option) =>
        Failed(
            option.IsEmpty ? "The KVS URL has an unsupported option." : $"The KVS URL has the unsupported option `{option.Name}`.",
            "The options are db and node and, with rediss://, sslrootcert, sslcert, sslkey and ssl_cert_reqs. Credentials go before the @."
        );

    [GeneratedRegex(@"^\s*(redis|valkey)(?<tls>s)?(?<sentinel>[+-]sentinel)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    // These tune other clients, and choose neither the data nor the security.
    [GeneratedRegex(
        "timeout|retr(y|ies)|keepalive|^pool|^(max|min).*conn|^(family|protocol|clientname|name|healthcheckinterval|decoderesponses|lazyconnect|abortconnect)$"
    )]
    private static partial Regex Harmless();
}
