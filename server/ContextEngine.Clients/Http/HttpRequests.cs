using System.Buffers;
using System.Net.Http.Headers;
using System.Text;

namespace ContextEngine.Clients;

/// <summary>Validates and builds HTTP requests.</summary>
internal static class HttpRequests
{
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create(
        "!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    );

    public static Uri Validate(string url, IReadOnlyDictionary<string, string> headers)
    {
        foreach (var (name, text) in headers)
        {
            if (name.Length == 0 || name.AsSpan().ContainsAnyExcept(NameCharacters))
                throw ClientErrors.Failed(
                    "A header name contains a character that HTTP does not allow.",
                    "Use letters, digits and hyphens."
                );
            if (text.AsSpan().ContainsAny('\r', '\n', '\0'))
                throw ClientErrors.Failed(
                    $"The header {name} contains a line break or a NUL character.",
                    "Check the values of its placeholders."
                );
        }
        return Uri.TryCreate(url, UriKind.Absolute, out var uri) && IsHttp(uri)
            ? uri
            : throw ClientErrors.Failed(
                "The URL is not a valid http:// or https:// URL.",
                "Use an absolute URL, such as https://host/path."
            );
    }

    public static bool IsHttp(Uri uri) => uri.Scheme is "http" or "https";

    /// <summary>Returns the scheme, host and port. Messages show only this part of a URL, because the rest may contain secrets.</summary>
    public static string Origin(Uri uri) => uri.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    public static HttpRequestMessage Create(
        HttpMethod method,
        Uri uri,
        IReadOnlyDictionary<string, string> headers,
        byte[]? body,
        string? etag
    )
    {
        var request = new HttpRequestMessage(method, uri) { Content = body is null ? null : new ByteArrayContent(body) };
        foreach (var (name, text) in headers)
            if (!request.Headers.TryAddWithoutValidation(name, text))
                request.Content?.Headers.TryAddWithoutValidation(name, text);

        AddDefault(request.Headers, "Accept", "application/json");
        AddDefault(request.Headers, "User-Agent", "context-engine");
        if (request.Content is { } content)
            AddDefault(content.Headers, "Content-Type", "application/json");
        if (etag is not null)
            AddDefault(request.Headers, "If-Match", etag);
        if (uri.UserInfo is { Length: > 0 } user)
        {
            var credentials = Uri.UnescapeDataString(user.Contains(':') ? user : user + ":");
            AddDefault(request.Headers, "Authorization", "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)));
        }
        return request;
    }

    private static void AddDefault(HttpHeaders headers, string name, string text)
    {
        if (!headers.NonValidated.Contains(name))
            headers.TryAddWithoutValidation(name, text);
    }
}
