namespace ContextEngine.Clients;

internal sealed class DryRunKvsClient(IKvsClient real, TimeProvider? clock = null) : IKvsClient
{
    private readonly EmbeddedKvsClient _overlay = new(
        (real as RedisClient)?.Encoding ?? (real as EmbeddedKvsClient)?.Encoding ?? KvsEncoding.Json,
        clock
    );

    // These keys are read only from the overlay, even after their entry is deleted or has expired.
    private readonly HashSet<string> _written = [];

    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default) =>
        (IsWritten(key) ? _overlay : real).GetAsync(key, cancellationToken);

    public async ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default)
    {
        await DryRun.ExistsAsync(() => GetAsync(key, cancellationToken)).ConfigureAwait(false);
        await UpdateOverlayAsync(key, null, _ => value, ttl).ConfigureAwait(false);
    }

    public async ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default)
    {
        var existed = await DryRun.ExistsAsync(() => GetAsync(key, cancellationToken)).ConfigureAwait(false);
        lock (_written)
            _written.Add(key);
        await _overlay.DeleteAsync(key, cancellationToken).ConfigureAwait(false);
        return existed;
    }

    public async ValueTask UpdateAsync(
        string key,
        Func<Value?, Value?> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    ) => await UpdateOverlayAsync(key, await GetAsync(key, cancellationToken).ConfigureAwait(false), change, ttl).ConfigureAwait(false);

    /// <summary>Updates the overlay. It completes synchronously, so the lock covers the whole update.</summary>
    private ValueTask UpdateOverlayAsync(string key, Value? realValue, Func<Value?, Value?> change, TimeSpan? ttl)
    {
        lock (_written)
        {
            Value? changed = null;
            var done = _overlay.UpdateAsync(key, overlayValue => changed = change(_written.Contains(key) ? overlayValue : realValue), ttl);
            if (changed is not null)
                _written.Add(key);
            return done;
        }
    }

    private bool IsWritten(string key)
    {
        lock (_written)
            return _written.Contains(key);
    }
}
