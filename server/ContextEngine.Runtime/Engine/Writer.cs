using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Implements <c>set</c>, <c>delete</c> and <c>exists</c>, which use a key's store and never run its load.</summary>
internal sealed class Writer(Request request, Reader reader)
{
    public async ValueTask<bool> SetAsync(Key key, Value value, TimeSpan? ttl)
    {
        if (ErrorInfo.OverLimit(value, ManifestSpan.Of(key)) is { } limitError)
            throw request.Chain.CreateException(limitError, key.Path);
        if (FindShapeError(key, value) is { } shapeError)
            throw request.Chain.CreateException(shapeError, key.Path);
        value = request.Masker.Mark(value, key);
        var hasRecord = await SetOneAsync(key, value, ttl).ConfigureAwait(false);
        var wrote = hasRecord;
        // Write the records in order, because the store key of one may refer to another.
        foreach (var owner in RecordRules.OtherStoresUnder(key))
        {
            if (value.PartOf(key, owner) is { } part)
                wrote |= await SetOneAsync(owner, part, ttl).ConfigureAwait(false);
        }
        if (hasRecord)
            request.Cache.Put(key, value, Origin.Set);
        return wrote;
    }

    public async ValueTask<bool> DeleteAsync(Key key)
    {
        // Render all store keys first, because one may refer to a key that is about to be deleted.
        var records = new List<(Key Key, Endpoint Endpoint)>();
        foreach (var owner in RecordRules.OtherStoresUnder(key).Prepend(key))
        {
            using var link = request.Chain.Enter(owner, Visit.StoreKey);
            if (await LocateAsync(owner).ConfigureAwait(false) is { } endpoint)
                records.Add((owner, endpoint));
        }
        Invalidate(key);
        var existed = false;
        foreach (var (owner, endpoint) in records)
        {
            using var link = request.Chain.Enter(owner, Visit.StoreKey);
            existed |= OrThrow(await request.Records.DeletePartAsync(owner, endpoint).ConfigureAwait(false)) is not null;
        }
        return existed;
    }

    public async ValueTask<bool> ExistsAsync(Key key)
    {
        if (reader.FindCached(key) is not null)
            return true;
        foreach (var owner in RecordRules.OtherStoresUnder(key).Prepend(key))
        {
            using var link = request.Chain.Enter(owner, Visit.StoreKey);
            if (
                await LocateAsync(owner).ConfigureAwait(false) is { } endpoint
                && OrThrow(await request.Records.ReadPartAsync(owner, endpoint).ConfigureAwait(false)) is not null
            )
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>Rejects a non-object value for a branch. It would erase the stored fields and make every later <c>set</c> of a field fail.</summary>
    private static ErrorInfo? FindShapeError(Key key, Value value)
    {
        if (key.IsLeaf || value.Kind == ValueKind.Null)
            return null;
        if (value.Kind == ValueKind.Map)
            return key
                .Children.Select(child => value[child.Name] is { } part ? FindShapeError(child, part) : null)
                .FirstOrDefault(found => found is not null);
        return key.Record is null && !RecordRules.OtherStoresUnder(key).Any()
            ? null
            : new(
                StateErrorKind.StoreFailed,
                StateErrorCause.SerializeError,
                $"`{key.Path}` has child keys, so it cannot be set to {TypeCheck.Describe(value)}.",
                $"Set it to an object, or set a child key such as `{key.Children[0].Path}`.",
                ManifestSpan.Of(key)
            );
    }

    private async ValueTask<bool> SetOneAsync(Key key, Value value, TimeSpan? ttl)
    {
        using var link = request.Chain.Enter(key, Visit.StoreKey);
        if (await LocateAsync(key).ConfigureAwait(false) is not { } endpoint)
            return false;
        if (ttl is not null && !endpoint.Traits.HasTtl)
            request.Tracer.Warn(key, $"{endpoint.Traits.Name} records cannot expire, so the TTL was ignored.");
        // Invalidate before writing, because a write that fails or times out may still have been applied.
        Invalidate(key);
        OrThrow(await request.Records.SetPartAsync(key, endpoint, RecordRules.OwnParts(value, key), ttl).ConfigureAwait(false));
        request.Cache.Put(key, value, Origin.Set);
        return true;
    }

    private async ValueTask<Endpoint?> LocateAsync(Key key)
    {
        var (endpoint, error) = await reader.LocateAsync(key).ConfigureAwait(false);
        return error is null ? endpoint : throw request.Chain.CreateException(error);
    }

    private void Invalidate(Key key)
    {
        request.Cache.Invalidate(key);
        request.Loads.Invalidate(key);
    }

    private Value? OrThrow(ClientResult result) => result.Error is { } error ? throw request.Chain.CreateException(error) : result.Value;
}
