namespace ContextEngine.Runtime;

/// <summary>JSON over HTTP. The engine has already percent-encoded what placeholders put into the URL.</summary>
public interface IHttpClient
{
    /// <summary>The reply to a GET, or null for 404.</summary>
    ValueTask<Value?> GetAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken = default);

    /// <summary>Sends a PUT.</summary>
    ValueTask SetAsync(string url, IReadOnlyDictionary<string, string> headers, Value value, CancellationToken cancellationToken = default);

    /// <summary>Sends a DELETE, and returns false for 404.</summary>
    ValueTask<bool> DeleteAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken = default);
}
