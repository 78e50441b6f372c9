using System.Globalization;
using System.Text.RegularExpressions;

namespace ContextEngine.Clients;

/// <summary>The decoded parts of a Redis or database URL. Unlike <see cref="Uri"/>, it may have several hosts, or none.</summary>
internal sealed partial class ServerUrl
{
    private ServerUrl() { }

    /// <summary>The scheme in lower case, with any <c>jdbc:</c> before it.</summary>
    public string Scheme { get; private init; } = "";

    public List<(string Host, int? Port)> Hosts { get; private init; } = [];

    public string? User { get; private init; }

    /// <summary>The password, which is empty for <c>user:@host</c> and null for <c>user@host</c>.</summary>
    public string? Password { get; private init; }

    public string? Path { get; private init; }

    public List<(string Name, string Text)> Options { get; private init; } = [];

    public string? Fragment { get; private init; }

    public static bool IsUrl(string text) => Parts().IsMatch(text);

    /// <summary>Parses a URL. The error never quotes it, because the password cannot be located in a malformed URL.</summary>
    public static ServerUrl Parse(string url, string subject, string example)
    {
        var match = Parts().Match(url.Trim());
        string Part(string name) => match.Groups[name].Value;
        var options = Part("query").Split('&', StringSplitOptions.RemoveEmptyEntries).Select(ParseOption).ToList();

        // An @ after the host means that a / ? or # in the password ended the authority early. JDBC has `/shop?user=me@server`.
        var endedEarly =
            (Part("path") + Part("fragment")).Contains('@')
            || options.Exists(option => option.Name.Contains('@'))
            || (Part("query").Contains('@') && Part("path").Length == 0);
        if (!match.Success || endedEarly || ParseHosts(Part("hosts")) is not { } hosts)
            throw Invalid(subject, example);

        var user = Part("user").Split(':', 2);
        return new()
        {
            Scheme = Part("scheme").ToLowerInvariant(),
            Hosts = hosts,
            User = Decode(user[0]),
            Password = user is [_, var password] ? Uri.UnescapeDataString(password) : null,
            Path = Decode(Part("path").Trim('/')),
            Options = options,
            Fragment = Decode(Part("fragment")),
        };
    }

    public static ClientException Invalid(string subject, string example) =>
        ClientErrors.Failed($"{subject} is not a valid URL.", $"Write it as {example}, and percent-encode any @ / ? or # in the password.");

    /// <summary>Parses <c>host:port,host:port</c>, in which ports are optional. Returns null if it is malformed.</summary>
    public static List<(string Host, int? Port)>? ParseHosts(string text)
    {
        List<(string, int?)> hosts = [];
        foreach (var item in text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (HostAndPort().Match(item) is not { Success: true, Groups: var parts })
                return null;
            int? port = parts["port"].Length > 0 ? int.Parse(parts["port"].Value, CultureInfo.InvariantCulture) : null;
            var host = Uri.UnescapeDataString(parts["host"].Value);
            if (port is 0 or > ushort.MaxValue || host.Contains('\0'))
                return null;
            var isInternational = !System.Text.Ascii.IsValid(host) && host[0] != '/';
            hosts.Add((isInternational && Uri.TryCreate($"http://{host}", UriKind.Absolute, out var uri) ? uri.IdnHost : host, port));
        }
        return hosts;
    }

    public static string Address(string host, int port) => host.Contains(':') && host[0] != '/' ? $"[{host}]:{port}" : $"{host}:{port}";

    private static (string Name, string Text) ParseOption(string option)
    {
        var parts = option.Split('=', 2);
        var (name, text) = (Uri.UnescapeDataString(parts[0]), parts is [_, var value] ? value : "");
        // Form encoding writes `-c search_path=acme` with a plus. In a password or a path, a plus is more likely meant literally.
        return (
            name,
            Uri.UnescapeDataString(
                name.Equals("options", StringComparison.OrdinalIgnoreCase) ? text.Replace("-c+", "-c ").Replace("+-", " -") : text
            )
        );
    }

    private static string? Decode(string text) => text.Length == 0 ? null : Uri.UnescapeDataString(text);

    [GeneratedRegex(
        @"^\s*(?<scheme>[A-Za-z][\w+.:-]*)://((?<user>[^/?#]*)@)?(?<hosts>[^/?#]*)(?<path>[^?#]*)(\?(?<query>[^#]*))?(#(?<fragment>.*))?$",
        RegexOptions.Singleline
    )]
    private static partial Regex Parts();

    // A Unix socket's path may contain colons, as Cloud SQL's does. An IPv6 address needs brackets only if it has a port.
    [GeneratedRegex(
        @"^((?<host>/.*?)|\[(?<host>[^\]]+)\]|(?<host>[^:\s\[\];=]+))(:(?<port>[0-9]{0,5}))?$|^(?<host>[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*)$"
    )]
    private static partial Regex HostAndPort();
}
