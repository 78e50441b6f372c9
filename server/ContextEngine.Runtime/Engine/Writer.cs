using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Filling;
using ContextEngine.Runtime.Tracing;
using ContextEngine.Runtime.Validation;

namespace ContextEngine.Runtime.Engine;

/// <summary>Implements <c>set</c>, <c>delete</c> and <c>exists</c>, which use a key's store and never run its load.</summary>
internal sealed class Writer(Request request, Reader reader)
{
    public async ValueTask<bool> SetAsync(Context context, Key key, Value value, TimeSpan? ttl)
    {
        if (ErrorInfo.OverLimit(value, ManifestSpan.Of(key)) is { } limitError)
            throw context.Fail(limitError, key.Path);
        value = ValueConverter.Convert(key, value);
        if (FindShapeError(key, value) is { } shapeError)
            throw context.Fail(shapeError, key.Path);
        value = request.Masker.Mark(value, key);
        if (key.HasValueRules && ValueCheck.OfSet(key, value) is { } violation)
            throw violation.ToException(context, request.Masker, "Nothing was written. Set a valid value.");
        var hasRecord = await SetOneAsync(context, key, value, ttl).ConfigureAwait(false);
        var wrote = hasRecord;
        // Write the records in order, because the store key of one may refer to another.
        foreach (var owner in RecordRules.OtherStoresUnder(key))
        {
            if (value.PartOf(key, owner) is not { } part)
                continue;
            wrote |= await SetOneAsync(context, owner, part, ttl).ConfigureAwait(false);
            // The branch's value includes this record's, so it too is outdated when that store key changes.
            request.Cache.AddDependency(owner, key, isByStoreKey: true);
        }
        if (hasRecord)
            request.Cache.Put(key, value, Origin.Set);
        return wrote;
    }

    public async ValueTask<bool> DeleteAsync(Context context, Key key)
    {
        // Render all store keys first, because one may refer to a key that is about to be deleted.
        var records = new List<(Context Context, Endpoint Endpoint)>();
        foreach (var owner in RecordRules.OtherStoresUnder(key).Prepend(key))
        {
            var atOwner = context.Enter(owner, Visit.StoreKey);
            if (await LocateAsync(atOwner).ConfigureAwait(false) is { } endpoint)
                records.Add((atOwner, endpoint));
        }
        Invalidate(key);
        var existed = false;
        foreach (var (atOwner, endpoint) in records)
            existed |= await ChangeAsync(atOwner, endpoint, part: null, ttl: null).ConfigureAwait(false) is not null;
        return existed;
    }

    public async ValueTask<bool> ExistsAsync(Context context, Key key)
    {
        if (reader.FindCached(context, key) is not null)
            return true;
        foreach (var owner in RecordRules.OtherStoresUnder(key).Prepend(key))
        {
            var atOwner = context.Enter(owner, Visit.StoreKey);
            if (await LocateAsync(atOwner).ConfigureAwait(false) is not { } endpoint)
                continue;
            var record = await request.Records.ReadAsync(atOwner, endpoint).ConfigureAwait(false);
            if (OrThrow(atOwner, request.Records.PartOf(record, owner)) is not null)
                return true;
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

    private async ValueTask<bool> SetOneAsync(Context context, Key key, Value value, TimeSpan? ttl)
    {
        context = context.Enter(key, Visit.StoreKey);
        if (await LocateAsync(context).ConfigureAwait(false) is not { } endpoint)
            return false;
        if (ttl is not null && !endpoint.Traits.HasTtl)
            request.Tracer.Warn(context, key, $"{endpoint.Traits.Name} records cannot expire, so the TTL was ignored.");
        // Invalidate before writing, because a write that fails or times out may still have been applied.
        Invalidate(key);
        await ChangeAsync(context, endpoint, RecordRules.OwnParts(value, key), ttl).ConfigureAwait(false);
        request.Cache.Put(key, value, Origin.Set);
        return true;
    }

    /// <summary>Sets the key's part of its record, or deletes it if <paramref name="part"/> is null, so that no running load undoes that.</summary>
    private async ValueTask<Value?> ChangeAsync(Context context, Endpoint endpoint, Value? part, TimeSpan? ttl)
    {
        var fills = request.FillsOf(endpoint.Client);
        fills.Void(endpoint.Identity, isDelete: part is null);
        // Without a lease, the store would accept a write-through that arrives after this change.
        await fills
            .WaitForWritesAsync(endpoint.Identity)
            .WaitAsync(request.Options.TimeoutOfStore(endpoint.Client), context.Cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var change = part is null
            ? request.Records.DeletePartAsync(context, endpoint)
            : request.Records.SetPartAsync(context, endpoint, part, ttl);
        var result = await change.ConfigureAwait(false);
        // A fill that started in the meantime may have seen the old record.
        fills.Void(endpoint.Identity, isDelete: part is null);
        var value = OrThrow(context, result);
        await DeleteStaleCopiesAsync(context, endpoint).ConfigureAwait(false);
        return value;
    }

    // Otherwise an outage would bring back the value that was replaced or deleted.
    private async ValueTask DeleteStaleCopiesAsync(Context context, Endpoint endpoint)
    {
        if (endpoint.Stale is null)
            return;
        foreach (var load in StaleCopies.LoadsOf(context.Key))
        {
            if (await StaleCopies.DeleteAsync(request, context, endpoint, load).ConfigureAwait(false) is { } error)
                throw context.Fail(error);
        }
    }

    private async ValueTask<Endpoint?> LocateAsync(Context context)
    {
        var (endpoint, error) = await reader.LocateAsync(context).ConfigureAwait(false);
        return error is null ? endpoint : throw context.Fail(error);
    }

    private void Invalidate(Key key)
    {
        request.Cache.Invalidate(key);
        request.Loads.Invalidate(key);
    }

    private static Value? OrThrow(Context context, ClientResult result) =>
        result.Error is { } error ? throw context.Fail(error) : result.Value;
}
