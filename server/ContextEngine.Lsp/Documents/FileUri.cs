using System.Text;

namespace ContextEngine.Lsp.Documents;

/// <summary>Converts between <c>file:</c> URIs and paths. <see cref="Uri"/> would misread <c>%</c>, <c>#</c> and <c>c%3A</c>.</summary>
internal static class FileUri
{
    private const string Scheme = "file:";

    public static string? ToPath(string uri) => ToPath(uri, OperatingSystem.IsWindows());

    public static string FromPath(string path) => FromPath(path, OperatingSystem.IsWindows());

    /// <summary>The path for a URI, with any drive letter in upper case. Null if the URI is not an accessible file path.</summary>
    public static string? ToPath(string uri, bool onWindows)
    {
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return null;
        var (host, rest) = SplitHost(uri[Scheme.Length..]);
        var path = Uri.UnescapeDataString(rest);
        if (path.Contains('\0'))
            return null;
        var isLocal = host.Length == 0 || host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        if (!onWindows)
            return isLocal && path.StartsWith('/') ? path : null;

        path = path.Replace('/', '\\');
        var rooted = isLocal ? path.TrimStart('\\') : host + path;
        if (rooted is [_, ':', ..])
            return char.ToUpperInvariant(rooted[0]) + (rooted.Length == 2 ? ":\\" : rooted[1..]);
        return !isLocal || path.StartsWith(@"\\", StringComparison.Ordinal) ? @"\\" + rooted : null;
    }

    public static string FromPath(string path, bool onWindows)
    {
        if (onWindows)
            path = path.Replace('\\', '/');
        var uri = new StringBuilder(Scheme);
        if (onWindows && path is [_, ':', ..])
        {
            uri.Append("///").Append(path, 0, 2);
            path = path[2..];
        }
        else if (!onWindows)
            uri.Append("//");
        return uri.Append(Uri.EscapeDataString(path).Replace("%2F", "/", StringComparison.Ordinal)).ToString();
    }

    private static (string Host, string Path) SplitHost(string afterScheme)
    {
        if (!afterScheme.StartsWith("//", StringComparison.Ordinal))
            return ("", afterScheme);
        var end = afterScheme.IndexOf('/', 2) is var slash and >= 0 ? slash : afterScheme.Length;
        return (Uri.UnescapeDataString(afterScheme[2..end]), afterScheme[end..]);
    }
}
