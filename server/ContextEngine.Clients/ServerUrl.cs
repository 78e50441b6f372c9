namespace ContextEngine.Clients;

/// <summary>The decoded parts of a <c>redis://</c>, <c>postgres://</c> or <c>mysql://</c> URL.</summary>
internal sealed class ServerUrl
{
    private readonly Uri _uri;

    private ServerUrl(Uri uri) => _uri = uri;

    public string Scheme => _uri.Scheme;

    public string Host => _uri.IdnHost;

    public int? Port => _uri.Port < 0 ? null : _uri.Port;

    public string? User => Decode(_uri.UserInfo.Split(':')[0]);

    public string? Password => _uri.UserInfo.Split(':', 2) is [_, var password] ? Decode(password) : null;

    public string? Path => Decode(_uri.AbsolutePath.Trim('/'));

    public IEnumerable<(string Name, string Text)> Options =>
        from option in _uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries)
        let parts = option.Split('=', 2)
        select (Uri.UnescapeDataString(parts[0]), parts.Length > 1 ? Uri.UnescapeDataString(parts[1]) : "");

    /// <summary>Parses a URL. The error never quotes it, because the password cannot be located in a malformed URL.</summary>
    public static ServerUrl Parse(string url, string subject, string example)
    {
        // An @ after the host means that a / ? or # in the password ended the authority early.
        if (
            Uri.TryCreate(url, UriKind.Absolute, out var uri)
            && uri.Host.Length > 0
            && uri.Fragment.Length == 0
            && !uri.PathAndQuery.Contains('@')
        )
            return new(uri);
        throw ClientErrors.Failed(
            $"{subject} is not a valid URL.",
            $"Write it as {example}, and percent-encode any @ / ? or # in the password."
        );
    }

    public static string Address(string host, int port) => host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}";

    private static string? Decode(string text) => text.Length == 0 ? null : Uri.UnescapeDataString(text);
}
