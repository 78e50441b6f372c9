using System.Collections.ObjectModel;
using System.Net;
using System.Text;

namespace ContextEngine.Clients;

/// <summary>Reads and writes JSON with GET, PUT and DELETE. Share one instance: it pools connections and stores no cookies.</summary>
public sealed class JsonHttpClient : IHttpClient, IDisposable
{
    private const int MaxRedirects = 10;
    private const string TlsHelp =
        "Use the host name on the server's certificate, and add its certificate authority to the system's trust store.";

    private readonly Lazy<HttpMessageInvoker> _invoker;

    /// <summary>Creates the client.</summary>
    /// <param name="configure">Configures the handler on first use, such as its proxy. Automatic redirects cannot be enabled.</param>
    public JsonHttpClient(Action<SocketsHttpHandler>? configure = null) =>
        _invoker = new(() =>
        {
            var handler = new SocketsHttpHandler
            {
                UseCookies = false, // Otherwise one user's cookie would be sent with the next user's request.
                AutomaticDecompression = DecompressionMethods.All,
                ConnectTimeout = TimeSpan.FromSeconds(30),
                PooledConnectionLifetime = TimeSpan.FromMinutes(2), // Picks up DNS changes.
                RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            };
            configure?.Invoke(handler);
            handler.AllowAutoRedirect = false; // Automatic redirects forward every header except Authorization to other origins.
            return new(handler);
        });

    /// <inheritdoc/>
    public ValueTask<Value?> GetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => SendAsync(HttpMethod.Get, url, headers, null, cancellationToken);

    /// <inheritdoc/>
    public async ValueTask SetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        CancellationToken cancellationToken = default
    ) => await SendAsync(HttpMethod.Put, url, headers, value.ToUtf8Json(), cancellationToken).ConfigureAwait(false);

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => await SendAsync(HttpMethod.Delete, url, headers, null, cancellationToken).ConfigureAwait(false) is not null;

    /// <summary>Closes the connections.</summary>
    public void Dispose()
    {
        if (_invoker.IsValueCreated)
            _invoker.Value.Dispose();
    }

    /// <summary>Sends a request and follows redirects. Returns null for 404. Only the response body of a GET is read.</summary>
    private async ValueTask<Value?> SendAsync(
        HttpMethod method,
        string url,
        IReadOnlyDictionary<string, string> headers,
        byte[]? body,
        CancellationToken cancellationToken
    )
    {
        var uri = HttpRequests.Validate(url, headers);
        for (var redirects = 0; ; redirects++)
        {
            var origin = HttpRequests.Origin(uri);
            try
            {
                using var request = HttpRequests.Create(method, uri, headers, body);
                using var response = await _invoker.Value.SendAsync(request, cancellationToken).ConfigureAwait(false);
                switch ((int)response.StatusCode)
                {
                    case >= 200 and < 300 or 303 when method != HttpMethod.Get: // After a write, 303 See Other means success.
                        return Value.Null;
                    case >= 200 and < 300:
                        return await HttpResponses.ReadAsync(response, origin, cancellationToken).ConfigureAwait(false);
                    case 404 when method != HttpMethod.Put:
                        return null;
                    case 301 or 302 or 303 or 307 or 308 when response.Headers.Location is { } location:
                        uri = Redirect(uri, location, redirects);
                        if (HttpRequests.Origin(uri) != origin)
                            headers = ReadOnlyDictionary<string, string>.Empty;
                        break;
                    default:
                        throw HttpResponses.StatusError(method, response.StatusCode, origin);
                }
            }
            catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
            {
                cancellationToken.ThrowIfCancellationRequested();
                throw ClientErrors.FromNetworkError($"the server at {origin}", error, TlsHelp)
                    ?? ClientErrors.Failed(
                        $"The server at {origin} did not send a valid HTTP response.",
                        "Check the scheme, the port and any proxy."
                    );
            }
        }
    }

    private static Uri Redirect(Uri from, Uri location, int redirects)
    {
        var server = $"The server at {HttpRequests.Origin(from)}";
        const string Help = "Set `url` to the final URL.";
        if (redirects == MaxRedirects)
            throw ClientErrors.Failed($"{server} redirects more than {MaxRedirects} times.", Help);
        if (!Uri.TryCreate(from, location, out var to) || !HttpRequests.IsHttp(to))
            throw ClientErrors.Failed($"{server} redirects to a location that is not an HTTP URL.", Help);
        return from.Scheme == "https" && to.Scheme == "http"
            ? throw ClientErrors.Failed($"{server} redirects from https to http.", Help)
            : to;
    }
}
