using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>The operations that go to the store and never to the key's load: <c>set</c>, <c>delete</c> and <c>exists</c>.</summary>
internal sealed class Writer(Request request, Reader reader)
{
    public async ValueTask<bool> SetAsync(Key key, Value value, TimeSpan? ttl)
    {
        if (Failure.OverLimit(value, Place.Of(key)) is { } over)
            throw request.Chain.Error(over, key.Path);
        if (Misshapen(key, value) is { } misshapen)
            throw request.Chain.Error(misshapen, key.Path);
        value = request.Masker.Mark(value, key);
        var hasRecord = await SetOneAsync(key, value, ttl).ConfigureAwait(false);
        var wrote = hasRecord;
        // One after another, since the address of one may name another.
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
        // Every address is found first, since one of them may name a key that is about to go.
        var records = new List<(Key Key, Endpoint Endpoint)>();
        foreach (var owner in RecordRules.OtherStoresUnder(key).Prepend(key))
        {
            using var link = request.Chain.Enter(owner, Visit.Address);
            if (await LocateAsync(owner).ConfigureAwait(false) is { } endpoint)
                records.Add((owner, endpoint));
        }
        Forget(key);
        var held = false;
        foreach (var (owner, endpoint) in records)
        {
            using var link = request.Chain.Enter(owner, Visit.Address);
            held |= OrThrow(await request.Records.DeletePartAsync(owner, endpoint).ConfigureAwait(false)) is not null;
        }
        return held;
    }

    public async ValueTask<bool> ExistsAsync(Key key)
    {
        if (reader.FindCached(key) is not null)
            return true;
        foreach (var owner in RecordRules.OtherStoresUnder(key).Prepend(key))
        {
            using var link = request.Chain.Enter(owner, Visit.Address);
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

    /// <summary>Anything but an object would wipe out a branch's stored fields, and make each later <c>set</c> of one fail.</summary>
    private static Failure? Misshapen(Key key, Value value)
    {
        if (key.IsLeaf || value.Kind == ValueKind.Null)
            return null;
        if (value.Kind == ValueKind.Map)
            return key
                .Children.Select(child => value[child.Name] is { } part ? Misshapen(child, part) : null)
                .FirstOrDefault(found => found is not null);
        return key.Record is null && !RecordRules.OtherStoresUnder(key).Any()
            ? null
            : new(
                StateErrorKind.StoreFailed,
                StateErrorCause.SerializeError,
                $"`{key.Path}` has keys under it, so it cannot be set to {TypeCheck.Describe(value)}.",
                $"Give it an object, or set a key such as `{key.Children[0].Path}`.",
                Place.Of(key)
            );
    }

    private async ValueTask<bool> SetOneAsync(Key key, Value value, TimeSpan? ttl)
    {
        using var link = request.Chain.Enter(key, Visit.Address);
        if (await LocateAsync(key).ConfigureAwait(false) is not { } endpoint)
            return false;
        if (ttl is not null && endpoint.Client != ClientKind.Kvs)
            request.Tracer.Warn(key, "The TTL is not used, since only a KVS record can expire.");
        // A write that fails or times out may still have happened, so nothing cached can be trusted after it.
        Forget(key);
        OrThrow(await request.Records.SetPartAsync(key, endpoint, RecordRules.OwnParts(value, key), ttl).ConfigureAwait(false));
        request.Cache.Put(key, value, Origin.Set);
        return true;
    }

    private async ValueTask<Endpoint?> LocateAsync(Key key)
    {
        var (endpoint, failure) = await reader.LocateAsync(key).ConfigureAwait(false);
        return failure is null ? endpoint : throw request.Chain.Error(failure);
    }

    private void Forget(Key key)
    {
        request.Cache.Drop(key);
        request.Loads.Forget(key);
    }

    private Value? OrThrow(Fetched fetched) => fetched.Failure is { } failure ? throw request.Chain.Error(failure) : fetched.Value;
}
