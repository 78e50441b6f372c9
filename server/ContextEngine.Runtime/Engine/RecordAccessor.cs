using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Reads and writes a request's records. Each record is read once, and a key accesses only its own part of it.</summary>
internal sealed class RecordAccessor(ClientCallRunner calls, Masker masker)
{
    private readonly Dictionary<(ClientKind Client, string Address), CachedRecord> _cache = [];
    private HashSet<ErrorInfo>? _reported;

    /// <summary>Renders a record's store key, headers and TTL.</summary>
    public (Endpoint? Endpoint, ErrorInfo? Error) Locate(Record record, Bindings bindings)
    {
        if (!calls.IsConfigured(record.Client))
            return (null, ErrorInfo.NotConfigured(record.Block));
        var seconds = record.Ttl?.Value is Template ttl
            ? Scalars.Seconds(Scalars.JsonNumber(ttl.Scalar) ?? bindings.Render(ttl).Text)
            : null;
        if (record.Ttl is { } written && seconds is null)
        {
            return (
                null,
                ErrorInfo.InvalidProperty(
                    record.Block,
                    new(
                        written.Entry.Value.Span,
                        $"The `ttl` value `{written.Text}` did not resolve to a whole number of seconds above 0.",
                        "Check the value of its placeholder."
                    )
                )
            );
        }
        try
        {
            var endpoint = Endpoint.Of(record.Block, record.StoreKey, record.Owner, bindings, calls.Clients, masker);
            return (seconds is null ? endpoint : endpoint with { Ttl = TimeSpan.FromSeconds(seconds.Value) }, null);
        }
        catch (ClientException exception)
        {
            return (null, calls.ToError(record.Block, "The store was not called.", exception));
        }
    }

    /// <summary>Whether the error is new to this request. All fields of a record share one read error, which is reported once.</summary>
    public bool IsFirstReport(ErrorInfo error) => (_reported ??= []).Add(error);

    public async ValueTask<ClientResult> ReadPartAsync(Key key, Endpoint endpoint)
    {
        if (!_cache.TryGetValue(endpoint.Identity, out var cached) || !cached.Endpoint.HasSameHeaders(endpoint))
            _cache[endpoint.Identity] = cached = new(endpoint, await ReadAsync(key, endpoint).ConfigureAwait(false));
        return cached.Record.Value.PartOf(key.Record!.Owner, key) is { } part
            ? new(masker.Mark(part, key))
            : new(null, cached.Record.Error);
    }

    /// <summary>Writes the loaded fields that a record lacks. The record must already have been read. Returns the error, if any.</summary>
    public async ValueTask<ErrorInfo?> WriteThroughAsync(Key key, Endpoint endpoint, Block load, Value loaded)
    {
        var owner = key.Record!.Owner;
        var top = owner.Contains(load.Owner) ? load.Owner : owner;
        // Look the record up only now, because resolving the load's placeholders may have written to it.
        var cached = _cache[endpoint.Identity];
        if (cached.Record.Error is not null)
            return null;
        cached.LoadsWritten ??= [];
        if (!cached.LoadsWritten.Add(load))
            return null;
        if (loaded.PartOf(load.Owner, top) is not { } part || RecordRules.LoadedParts(part, top, key.Record, load) is not { } loadedParts)
            return null;

        var additions = ValueParts.WithPart(null, owner, top, loadedParts);
        var record = cached.Record.Value;
        if (Add(record) is not { } expected)
            return null;
        var written = endpoint.Traits.HasAtomicUpdate
            ? await UpdateAsync(TraceActions.StoreWrite, key, endpoint, Add, endpoint.Ttl).ConfigureAwait(false)
            : await PutAsync(key, endpoint, expected, endpoint.Ttl).ConfigureAwait(false);
        if (written.Error is null)
            cached.Record = new(record);
        return written.Error;

        Value? Add(Value? current)
        {
            record = RecordRules.Merge(current, additions, owner, load.Map);
            return ReferenceEquals(record, current) ? null : record;
        }
    }

    public ValueTask<ClientResult> SetPartAsync(Key key, Endpoint endpoint, Value part, TimeSpan? ttl)
    {
        _cache.Remove(endpoint.Identity);
        var owner = key.Record!.Owner;
        ttl = endpoint.Traits.HasTtl ? ttl ?? endpoint.Ttl : null;
        return key == owner ? PutAsync(key, endpoint, part, ttl) : UpdateAsync(TraceActions.StoreWrite, key, endpoint, SetField, ttl);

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
    public ValueTask<ClientResult> DeletePartAsync(Key key, Endpoint endpoint)
    {
        _cache.Remove(endpoint.Identity);
        var owner = key.Record!.Owner;
        return key == owner
            ? calls.RunAsync(new(TraceActions.StoreDelete, key, endpoint), async token =>
                await endpoint.DeleteAsync(token).ConfigureAwait(false) ? Value.Null : null
            )
            : UpdateAsync(TraceActions.StoreDelete, key, endpoint, DeleteField, ttl: null);

        Value? DeleteField(Value? current) =>
            current.PartOf(owner, key) is null
                ? null
                : current.WithPart(owner, key.Parent!, current.PartOf(owner, key.Parent!).WithField(key.Name, null));
    }

    private ValueTask<ClientResult> ReadAsync(Key key, Endpoint endpoint) =>
        calls.RunAsync(new(TraceActions.StoreRead, key, endpoint), endpoint.GetAsync);

    private ValueTask<ClientResult> PutAsync(
        Key key,
        Endpoint endpoint,
        Value record,
        TimeSpan? ttl,
        string action = TraceActions.StoreWrite
    ) => calls.RunAsync(new(action, key, endpoint) { Ttl = ttl }, async token =>
        {
            await endpoint.SetAsync(record, ttl, token).ConfigureAwait(false);
            return record;
        });

    /// <summary>Applies <paramref name="change"/> to a record. The result has the new record, or no value if nothing changed.</summary>
    private async ValueTask<ClientResult> UpdateAsync(string action, Key key, Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl)
    {
        if (endpoint.Traits.HasAtomicUpdate)
        {
            return await calls
                .RunAsync(new(action, key, endpoint) { Ttl = ttl }, token => endpoint.UpdateAsync(change, ttl, token))
                .ConfigureAwait(false);
        }
        // Without an atomic update, the read and the write are two calls (GET and PUT for HTTP).
        var current = await ReadAsync(key, endpoint).ConfigureAwait(false);
        try
        {
            if (current.Error is not null || change(current.Value) is not { } changed)
                return new(null, current.Error);
            return await PutAsync(key, endpoint, changed, ttl, action).ConfigureAwait(false);
        }
        catch (ClientException exception)
        {
            return ClientResult.Failed(calls.ToError(endpoint.Block, "The record was not written.", exception));
        }
    }

    private sealed class CachedRecord(Endpoint endpoint, ClientResult record)
    {
        public Endpoint Endpoint { get; } = endpoint;

        public ClientResult Record { get; set; } = record;

        /// <summary>The loads whose write-through has been tried. Retrying would make every field wait for a failing store.</summary>
        public HashSet<Block>? LoadsWritten { get; set; }
    }
}
