using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Filling;
using ContextEngine.Runtime.Stores;
using ContextEngine.Runtime.Tracing;
using ContextEngine.Runtime.Validation;

namespace ContextEngine.Runtime.Engine;

/// <summary>Reads and writes a request's records. Each record is read once, and a key accesses only its own part of it.</summary>
internal sealed class RecordAccessor(ClientCallRunner calls, Masker masker)
{
    // An HTTP resource has one entry for each set of headers.
    private readonly Dictionary<(ClientKind Client, string StoreKey), List<CachedRecord>> _cache = [];

    /// <summary>Renders a record's store key, headers and TTL.</summary>
    public (Endpoint? Endpoint, ErrorInfo? Error) Locate(Record record, Bindings bindings)
    {
        if (!calls.IsConfigured(record.Client))
            return (null, ErrorInfo.NotConfigured(record.Block));
        var (ttl, stale) = (SecondsOf(record.Ttl, bindings), SecondsOf(record.Stale, bindings));
        var invalid = (ttl, stale) switch
        {
            (null, _) => record.Ttl,
            (_, null) => record.Stale,
            _ => null,
        };
        if (invalid is not null)
        {
            var reason = $"The `{invalid.Name}` value `{invalid.Text}` did not resolve to a whole number of seconds above 0.";
            return (
                null,
                ErrorInfo.InvalidProperty(record.Block, new(invalid.Entry.Value.Span, reason, "Check the value of its placeholder."))
            );
        }
        try
        {
            return (Endpoint.Of(record.Block, record.StoreKey, record.Owner, bindings, calls.Clients, masker, ttl, stale), null);
        }
        catch (ClientException exception)
        {
            return (null, calls.ToError(record.Block, "The store was not called.", exception));
        }
    }

    /// <summary>Returns the record of the context's key. Its result is an error if it could not be read.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<CachedRecord> ReadAsync(Context context, Endpoint endpoint, EarlyLease? lease = null)
    {
        while (true)
        {
            CachedRecord? record;
            bool isNew;
            lock (_cache)
            {
                var variants = CollectionsMarshal.GetValueRefOrAddDefault(_cache, endpoint.Identity, out _) ??= new(1);
                record = FindVariant(variants, endpoint);
                isNew = record?.IsValidFor(context.Operation) != true;
                if (isNew)
                {
                    variants.Remove(record!);
                    variants.Add(record = new(context, endpoint));
                }
            }
            if (!isNew)
            {
                if (await record!.JoinAsync(context).ConfigureAwait(false) is null)
                    continue;
                return record;
            }
            ClientResult? result = null;
            try
            {
                result = await FetchAsync(record!.Start(), endpoint, lease).ConfigureAwait(false);
                return record;
            }
            finally
            {
                record!.Finish(result);
            }
        }
    }

    public bool IsRead(Endpoint endpoint)
    {
        lock (_cache)
            return _cache.ContainsKey(endpoint.Identity);
    }

    public ClientResult PartOf(CachedRecord record, Key key) =>
        ValueConverter.PartOf(record.Value, key.Record!.Owner, key, out var violation) is { } part
            ? new(masker.Mark(part, key))
            : new(null, violation?.ToError(masker) ?? record.Result?.Error);

    /// <summary>Whether this request has written a loaded value to the endpoint after a timestamp.</summary>
    public bool WasUpdatedSince(Endpoint endpoint, long since)
    {
        lock (_cache)
            return _cache.GetValueOrDefault(endpoint.Identity)?.Exists(record => record.UpdatedAt > since) == true;
    }

    public ValueTask<ClientResult> SetPartAsync(Context context, Endpoint endpoint, Value part, TimeSpan? ttl)
    {
        Forget(endpoint);
        var (key, owner) = (context.Key, context.Key.Record!.Owner);
        if (key != owner && ttl is null && !key.Record!.IsRenewedByFields)
            return calls.RunAsync(context, new(TraceActions.StoreWrite, key, endpoint), token =>
                endpoint.UpdateKeepingTtlAsync(SetField, isNew: false, token)
            );
        ttl = endpoint.Traits.HasTtl ? ttl ?? endpoint.Ttl : null;
        return key == owner
            ? PutAsync(context, endpoint, part, ttl)
            : UpdateAsync(TraceActions.StoreWrite, context, endpoint, SetField, ttl);

        Value SetField(Value? current)
        {
            for (var ancestor = key.Parent!; owner.Contains(ancestor); ancestor = ancestor.Parent!)
            {
                if (current.PartOf(owner, ancestor) is { Kind: not (ValueKind.Map or ValueKind.Null) } stored)
                {
                    throw new ClientException(
                        ClientFailure.BadData,
                        $"The stored value of `{ancestor.Path}` is {TypeCheck.Describe(stored)}, so it has no fields to set.",
                        $"Set or delete `{ancestor.Path}` as a whole."
                    );
                }
                if (ancestor == owner)
                    break;
            }
            return current.WithPart(owner, key, part);
        }
    }

    /// <summary>Deletes a key's record, or its field of the record. The result has a value if the store contained the key.</summary>
    public ValueTask<ClientResult> DeletePartAsync(Context context, Endpoint endpoint)
    {
        Forget(endpoint);
        var (key, owner) = (context.Key, context.Key.Record!.Owner);
        return key == owner
            ? DeleteAsync(context, endpoint)
            : UpdateAsync(TraceActions.StoreDelete, context, endpoint, DeleteField, ttl: null);

        Value? DeleteField(Value? current) =>
            current.PartOf(owner, key) is null
                ? null
                : current.WithPart(owner, key.Parent!, current.PartOf(owner, key.Parent!).WithField(key.Name, null));
    }

    public ValueTask<ClientResult> PutAsync(Context context, Endpoint endpoint, Value record, TimeSpan? ttl) =>
        calls.RunAsync(context, new(TraceActions.StoreWrite, context.Key, endpoint) { Ttl = ttl }, async token =>
        {
            await endpoint.SetAsync(record, ttl, token).ConfigureAwait(false);
            return record;
        });

    public ValueTask<ClientResult> DeleteAsync(Context context, Endpoint endpoint)
    {
        Forget(endpoint);
        return calls.RunAsync(context, new(TraceActions.StoreDelete, context.Key, endpoint), async token =>
            await endpoint.DeleteAsync(token).ConfigureAwait(false) ? Value.Null : null
        );
    }

    private static TimeSpan? SecondsOf(Property? property, Bindings bindings) =>
        property?.Value is Template template
        && Scalars.Seconds(Scalars.JsonNumber(template.Scalar) ?? bindings.Render(template).Text) is { } seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;

    private static CachedRecord? FindVariant(List<CachedRecord> variants, Endpoint endpoint)
    {
        foreach (var known in variants)
        {
            if (known.Endpoint.HasSameHeaders(endpoint))
                return known;
        }
        return null;
    }

    private void Forget(Endpoint endpoint)
    {
        lock (_cache)
            _cache.Remove(endpoint.Identity);
    }

    private ValueTask<ClientResult> FetchAsync(Context context, Endpoint endpoint, EarlyLease? lease) =>
        calls.RunAsync(context, new(TraceActions.StoreRead, context.Key, endpoint), lease is null ? endpoint.GetAsync : lease.ReadAsync);

    /// <summary>Applies <paramref name="change"/> to a record. The result has the new record, or no value if nothing changed.</summary>
    private async ValueTask<ClientResult> UpdateAsync(
        string action,
        Context context,
        Endpoint endpoint,
        Func<Value?, Value?> change,
        TimeSpan? ttl
    )
    {
        if (endpoint.Traits.HasAtomicUpdate)
        {
            return await calls
                .RunAsync(context, new(action, context.Key, endpoint) { Ttl = ttl }, token => endpoint.UpdateAsync(change, ttl, token))
                .ConfigureAwait(false);
        }
        // HTTP has no atomic update, so the read and the write are two calls, which are repeated if someone writes between them.
        var update = new HttpUpdate(calls.Clients.Http!, endpoint);
        try
        {
            while (true)
            {
                var current = await calls
                    .RunAsync(context, new(TraceActions.StoreRead, context.Key, endpoint), update.ReadAsync)
                    .ConfigureAwait(false);
                if (current.Error is not null || change(current.Value) is not { } changed)
                    return new(null, current.Error);
                var written = await calls
                    .RunAsync(context, new(action, context.Key, endpoint), token => update.WriteAsync(changed, token))
                    .ConfigureAwait(false);
                if (written is not { Value: null, Error: null })
                    return written;
            }
        }
        catch (ClientException exception)
        {
            return ClientResult.Failed(calls.ToError(endpoint.Block, "The record was not written.", exception));
        }
    }
}
