namespace ContextEngine.Runtime.Stores;

/// <summary>An HTTP client that can write a resource only if it has not changed since it was read.</summary>
internal interface IConditionalHttpClient
{
    /// <summary>Sends a GET. Returns the body or null for 404, and the <c>ETag</c> header if there is one.</summary>
    ValueTask<(Value? Value, string? ETag)> GetWithETagAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken token
    );

    /// <summary>Sends a PUT with <c>If-Match</c>. Returns false for 412 Precondition Failed.</summary>
    ValueTask<bool> SetIfMatchAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        string etag,
        CancellationToken token
    );
}
