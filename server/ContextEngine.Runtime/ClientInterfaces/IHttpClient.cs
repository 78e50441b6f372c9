namespace ContextEngine.Runtime;

/// <summary>JSON over HTTP. The engine has already percent-encoded the placeholder values in the URL.</summary>
public interface IHttpClient
{
    /// <summary>Sends a GET, and returns the response body, or null for 404.</summary>
    ValueTask<Value?> GetAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken = default);

    /// <summary>Sends a PUT.</summary>
    ValueTask SetAsync(string url, IReadOnlyDictionary<string, string> headers, Value value, CancellationToken cancellationToken = default);

    /// <summary>Sends a DELETE, and returns false for 404.</summary>
    ValueTask<bool> DeleteAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken = default);
}
