using System.Net;
using System.Text;
using System.Text.Json;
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
                response.Content.Headers.ContentType?.MediaType == "text/html"
                    ? "The response is a web page. Check that the URL points to the API and does not lead to a sign-in page."
                    : "Check that the URL points to a JSON resource."
            );
        }
    }

    public static ClientException StatusError(HttpMethod method, HttpStatusCode status, string server)
    {
        // Use the standard reason phrase, because the server's phrase and body may echo secrets from the request.
        using var standard = new HttpResponseMessage(status);
        var described = $"{(int)status} {standard.ReasonPhrase}".TrimEnd();
        return ClientErrors.Failed(
            $"The server at {server} answered {method} with {described}.",
            (int)status switch
            {
                401 or 403 => "Check the credentials in `headers` and their permissions.",
                405 => $"The resource must accept {method}.",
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
            if (encoding is not null)
                bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes);
        }
        return bytes.AsSpan(bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
    }
}
