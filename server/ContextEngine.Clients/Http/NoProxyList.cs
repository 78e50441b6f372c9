using System.Net;

namespace ContextEngine.Clients;

/// <summary>Applies <c>NO_PROXY</c> as curl does. .NET alone misses <c>*</c>, the subdomains of a plain name, and address ranges.</summary>
internal sealed class NoProxyList(IWebProxy proxy, string list) : IWebProxy
{
    private readonly string[] _entries = list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);

    public ICredentials? Credentials
    {
        get => proxy.Credentials;
        set => proxy.Credentials = value;
    }

    /// <summary>The default proxy with the variable applied, or null if the variable is not set.</summary>
    public static NoProxyList? FromEnvironment() =>
        Array.Find([Environment.GetEnvironmentVariable("no_proxy"), Environment.GetEnvironmentVariable("NO_PROXY")], list =>
            !string.IsNullOrEmpty(list)
        )
            is { } found
            ? new(HttpClient.DefaultProxy, found)
            : null;

    public Uri? GetProxy(Uri destination) => proxy.GetProxy(destination);

    public bool IsBypassed(Uri host) => Array.Exists(_entries, entry => Matches(entry, host)) || proxy.IsBypassed(host);

    private static bool Matches(string entry, Uri uri)
    {
        if (entry == "*")
            return true;
        if (IPAddress.TryParse(uri.IdnHost, out var address))
            return IPNetwork.TryParse(entry, out var range) && range.Contains(address);
        return $".{uri.IdnHost}".EndsWith($".{entry.TrimStart('*', '.')}", StringComparison.OrdinalIgnoreCase);
    }
}
