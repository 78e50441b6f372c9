using ContextEngine.Runtime.Calls;

namespace ContextEngine.Runtime.Stores;

/// <summary>The GET and PUT that change a field of an HTTP resource. With an ETag, a concurrent change is not overwritten.</summary>
internal sealed class HttpUpdate(IHttpClient client, Endpoint endpoint)
{
    private const int MaxConflicts = 10;

    private string? _etag;
    private string? _rejectedETag;
    private int _conflicts;

    public async ValueTask<Value?> ReadAsync(CancellationToken token)
    {
        if (client is not IConditionalHttpClient conditional)
            return await endpoint.GetAsync(token).ConfigureAwait(false);
        (var value, _etag) = await conditional.GetWithETagAsync(endpoint.StoreKey.Text!, endpoint.Headers, token).ConfigureAwait(false);
        return value;
    }

    /// <summary>Writes the record and returns it. Returns null if the resource has changed, so that it must be read again.</summary>
    public async ValueTask<Value?> WriteAsync(Value record, CancellationToken token)
    {
        // By the standard a weak ETag never matches, though some servers require it. If it is rejected but unchanged, it is left out.
        if (_etag is null || (_etag == _rejectedETag && _etag.StartsWith("W/", StringComparison.Ordinal)))
        {
            await endpoint.SetAsync(record, null, token).ConfigureAwait(false);
            return record;
        }
        var conditional = (IConditionalHttpClient)client;
        if (
            await conditional
                .SetIfMatchAsync(endpoint.StoreKey.Text!, endpoint.Headers, RecordLimits.Check(record), _etag, token)
                .ConfigureAwait(false)
        )
            return record;
        if (_etag == _rejectedETag || ++_conflicts == MaxConflicts)
            throw new ClientException(
                ClientFailure.Failed,
                "The server keeps answering PUT with 412 Precondition Failed.",
                "Try again if others are changing the resource. Otherwise, check that no cache or compressing proxy changes its ETag."
            );
        _rejectedETag = _etag;
        await Task.Delay(Random.Shared.Next(10 * _conflicts), token).ConfigureAwait(false);
        return null;
    }
}
