using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Reads HTTP responses, and translates error statuses to <see cref="ClientException"/>.</summary>
internal static class HttpResponses
{
    public static async Task<Value> ReadAsync(HttpResponseMessage response, string server, CancellationToken cancellationToken)
    {
        if (response.StatusCode == HttpStatusCode.NoContent)
            return Value.Null;
        var subject = $"The response from {server}";
        try
        {
            // The limit applies after decompression, so it stops both an endless response and a compression bomb.
            await response.Content.LoadIntoBufferAsync(Limits.MaxBytes, cancellationToken).ConfigureAwait(false);
            var bytes = await response.Content.ReadAsByteArrayAsync(cancellationToken).ConfigureAwait(false);
            return Value.Parse(ToUtf8(bytes, response.Content.Headers.ContentType?.CharSet));
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw ClientErrors.TooLarge(subject);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException and not ObjectDisposedException)
        {
            throw new ClientException(ClientFailure.BadData, $"{subject} cannot be decompressed.", "Check the server's Content-Encoding.");
        }
        catch (JsonException error)
        {
            throw ClientErrors.NotJson(
                subject,
                error,
                IsWebPage(response)
                    ? "The response is a web page. Check that the URL points to the API and does not lead to a sign-in page."
                    : "Check that the URL points to a JSON resource."
            );
        }
    }

    public static bool IsWebPage(HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType?.ToLowerInvariant() is "text/html" or "application/xhtml+xml";

    /// <summary>The ETag as it was sent. The typed header drops one without quotes, which some servers send and expect back.</summary>
    public static string? ETagOf(HttpResponseMessage response) =>
        response.Headers.NonValidated.TryGetValues("ETag", out var values) && values.FirstOrDefault() is { Length: > 0 } etag ? etag : null;

    public static ClientException StatusError(HttpMethod method, HttpResponseMessage response, string server)
    {
        var status = response.StatusCode;
        // Use the standard reason phrase, because the server's phrase and body may echo secrets from the request.
        using var standard = new HttpResponseMessage(status);
        var described = $"{(int)status} {standard.ReasonPhrase}".TrimEnd();
        return ClientErrors.Failed(
            $"The server at {server} answered {method} with {described}.",
            (int)status switch
            {
                401 or 403 => "Check the credentials in `headers` and their permissions.",
                405 => $"The resource must accept {method}.",
                429 or 503 when HttpRetries.RetryAfter(response) is { TotalSeconds: >= 1 } delay =>
                    $"Wait {(long)delay.TotalSeconds} s, as the server asks, then try again.",
                429 => "Wait, then try again.",
                >= 500 => "Check the server's log, then try again.",
                _ => "Check `url` and `headers`.",
            }
        );
    }

    private static ReadOnlySpan<byte> ToUtf8(byte[] bytes, string? charset)
    {
        if (charset?.Trim('"').ToUpperInvariant() is { } name and not ("UTF-8" or "UTF8"))
        {
            var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? name switch
                {
                    "ISO-8859-1" => Encoding.Latin1,
                    "UTF-16" or "UTF-16LE" => Encoding.Unicode,
                    _ => null,
                };
            // Some servers label all text as ISO-8859-1. Real text in a single-byte encoding is almost never valid UTF-8 by chance.
            if (encoding is not null && !(encoding.IsSingleByte && Utf8.IsValid(bytes)))
                bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes);
        }
        return bytes.AsSpan(bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
    }
}
