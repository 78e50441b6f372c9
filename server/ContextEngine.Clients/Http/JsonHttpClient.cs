using System.Collections.ObjectModel;
using System.Diagnostics;
using System.Net;
using System.Text;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Stores;

namespace ContextEngine.Clients;

/// <summary>Reads and writes JSON with GET, PUT and DELETE. Share one instance: it pools connections and stores no cookies.</summary>
public sealed class JsonHttpClient : IHttpClient, IConditionalHttpClient, IDisposable
{
    private const int MaxRedirects = 10;
    private const string TlsHelp =
        "Use the host name on the server's certificate, and add its certificate authority to the system's trust store.";

    private static readonly TimeSpan DefaultRetryTime = TimeSpan.FromSeconds(10);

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
                Proxy = NoProxyList.FromEnvironment(),
                RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            };
            configure?.Invoke(handler);
            handler.AllowAutoRedirect = false; // Automatic redirects forward every header except Authorization to other origins.
            return new(handler);
        });

    /// <inheritdoc/>
    public async ValueTask<Value?> GetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => (await SendAsync(new(HttpMethod.Get, url, headers), cancellationToken).ConfigureAwait(false)).Value;

    /// <inheritdoc/>
    public async ValueTask SetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        CancellationToken cancellationToken = default
    ) => await SendAsync(new(HttpMethod.Put, url, headers, value.ToUtf8Json()), cancellationToken).ConfigureAwait(false);

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => (await SendAsync(new(HttpMethod.Delete, url, headers), cancellationToken).ConfigureAwait(false)).Value is not null;

    ValueTask<(Value? Value, string? ETag)> IConditionalHttpClient.GetWithETagAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken token
    ) => SendAsync(new(HttpMethod.Get, url, headers), token);

    async ValueTask<bool> IConditionalHttpClient.SetIfMatchAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        string etag,
        CancellationToken token
    ) => (await SendAsync(new(HttpMethod.Put, url, headers, value.ToUtf8Json(), etag), token).ConfigureAwait(false)).Value is not null;

    /// <summary>Closes the connections.</summary>
    public void Dispose()
    {
        if (_invoker.IsValueCreated)
            _invoker.Value.Dispose();
    }

    /// <summary>Sends a request and follows redirects. The value is null for 404, and for 412 after If-Match. Only a GET's body is read.</summary>
    private async ValueTask<(Value? Value, string? ETag)> SendAsync(Call call, CancellationToken cancellationToken)
    {
        var (method, url, headers, body, etag) = call;
        var uri = HttpRequests.Validate(url, headers);
        var (isWrite, start) = (method != HttpMethod.Get, Stopwatch.GetTimestamp());
        for (int redirects = 0, retries = 0; ; )
        {
            var origin = HttpRequests.Origin(uri);
            try
            {
                using var request = HttpRequests.Create(method, uri, headers, body, etag);
                using var response = await _invoker.Value.SendAsync(request, cancellationToken).ConfigureAwait(false);
                var status = (int)response.StatusCode;
                var timeLeft = CallDeadline.TimeLeft ?? DefaultRetryTime - Stopwatch.GetElapsedTime(start);
                switch (status)
                {
                    // A 302 does not say whether the write was applied, and a web page is not an API's answer.
                    case 302 when isWrite && method == call.Method:
                    case >= 200 and < 300 when isWrite && redirects > 0 && HttpResponses.IsWebPage(response):
                    case 401 or 403 when method != call.Method:
                        throw NotWritten(call);
                    case 301 or 302 or 303 or 307 or 308 when response.Headers.Location is { } location:
                        uri = Redirect(uri, location, redirects++);
                        if (HttpRequests.Origin(uri) != origin)
                            headers = ReadOnlyDictionary<string, string>.Empty;
                        // After a write, 303 See Other means success, unless it leads to a sign-in page.
                        if (status == 303)
                            (method, body, etag) = (HttpMethod.Get, null, null);
                        break;
                    case >= 200 and < 300 or 303 when isWrite:
                    case var _ when method != call.Method:
                        return (Value.Null, null);
                    case >= 200 and < 300:
                        return (
                            await HttpResponses.ReadAsync(response, origin, cancellationToken).ConfigureAwait(false),
                            HttpResponses.ETagOf(response)
                        );
                    case 404 when method != HttpMethod.Put:
                    case 412 when etag is not null:
                        return default;
                    case 429 or 503 when !isWrite && HttpRetries.DelayAfter(response, retries++, timeLeft) is { } delay:
                        response.Dispose(); // Frees the connection during the wait.
                        await Task.Delay(delay, cancellationToken).ConfigureAwait(false);
                        break;
                    default:
                        throw HttpResponses.StatusError(method, response, origin);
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
        if (from.Scheme == "https" && to.Scheme == "http")
            throw ClientErrors.Failed($"{server} redirects from https to http.", Help);
        // An absolute location has no user and password, but the same origin still needs them.
        return from.UserInfo.Length > 0 && to.UserInfo.Length == 0 && HttpRequests.Origin(to) == HttpRequests.Origin(from)
            ? new(to.AbsoluteUri.Insert($"{to.Scheme}://".Length, from.UserInfo + "@"))
            : to;
    }

    private static ClientException NotWritten(Call call) =>
        ClientErrors.Failed(
            $"The server at {HttpRequests.Origin(new(call.Url))} redirected {call.Method}, possibly to a sign-in page, and did not confirm the write.",
            "Check the credentials in `headers`. If the resource has moved, set `url` to its new URL."
        );

    private readonly record struct Call(
        HttpMethod Method,
        string Url,
        IReadOnlyDictionary<string, string> Headers,
        byte[]? Body = null,
        string? ETag = null
    );
}
