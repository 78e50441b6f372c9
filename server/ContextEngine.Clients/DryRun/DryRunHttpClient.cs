using System.Collections.Concurrent;

namespace ContextEngine.Clients;

internal sealed class DryRunHttpClient(IHttpClient real) : IHttpClient
{
    // A null value marks a deleted resource.
    private readonly ConcurrentDictionary<string, Value?> _overlay = new();

    public ValueTask<Value?> GetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => _overlay.TryGetValue(url, out var value) ? new(value) : real.GetAsync(url, headers, cancellationToken);

    /// <summary>Writes to the overlay without reading first, because a resource that accepts PUT may not accept GET.</summary>
    public ValueTask SetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        CancellationToken cancellationToken = default
    )
    {
        if (real is JsonHttpClient)
            HttpRequests.Validate(url, headers);
        _overlay[url] = value;
        return default;
    }

    public async ValueTask<bool> DeleteAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    )
    {
        var existed = await DryRun.ExistsAsync(() => GetAsync(url, headers, cancellationToken)).ConfigureAwait(false);
        _overlay[url] = null;
        return existed;
    }
}
