using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Reads and writes a request's records. Each record is read once, and a key accesses only its own part of it.</summary>
internal sealed class Records(ClientCalls calls, Masker masker)
{
    private readonly Dictionary<(ClientKind Client, string Address), Known> _read = [];
    private HashSet<Failure>? _reported;

    /// <summary>Renders a record's store key, headers and TTL.</summary>
    public (Endpoint? Endpoint, Failure? Error) Locate(Record record, Bindings bindings)
    {
        if (!calls.IsConfigured(record.Client))
            return (null, Failure.NotConfigured(record.Block));
        var seconds = record.Ttl?.Value is Template ttl
            ? Scalars.Seconds(Scalars.JsonNumber(ttl.Scalar) ?? bindings.TextOf(ttl).Text)
            : null;
        if (record.Ttl is { } written && seconds is null)
        {
            return (
                null,
                Failure.Flawed(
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
            var endpoint = Endpoint.Of(record.Block, record.Address, record.Owner, bindings, calls.Clients, masker);
            return (seconds is null ? endpoint : endpoint with { Ttl = TimeSpan.FromSeconds(seconds.Value) }, null);
        }
        catch (ClientException refused)
        {
            return (null, calls.FailureOf(record.Block, "The store was not called.", refused));
        }
    }

    /// <summary>Whether the error is new to this request. All fields of a record share one read error, which is reported once.</summary>
    public bool IsFirstReport(Failure failure) => (_reported ??= []).Add(failure);

    public async ValueTask<Fetched> ReadPartAsync(Key key, Endpoint endpoint)
    {
        if (!_read.TryGetValue(endpoint.Identity, out var known) || !known.Endpoint.HasSameHeaders(endpoint))
            _read[endpoint.Identity] = known = new(endpoint, await ReadAsync(key, endpoint).ConfigureAwait(false));
        return known.Record.Value.PartOf(key.Record!.Owner, key) is { } part
            ? new(masker.Mark(part, key))
            : new(null, known.Record.Failure);
    }

    /// <summary>Writes the loaded fields that a record lacks. The record must already have been read. Returns the error, if any.</summary>
    public async ValueTask<Failure?> WriteThroughAsync(Key key, Endpoint endpoint, Block load, Value loaded)
    {
        var owner = key.Record!.Owner;
        var top = owner.Contains(load.Owner) ? load.Owner : owner;
        // Look the record up only now, because resolving the load's placeholders may have written to it.
        var known = _read[endpoint.Identity];
        if (known.Record.Failure is not null)
            return null;
        known.LoadsWritten ??= [];
        if (!known.LoadsWritten.Add(load))
            return null;
        if (loaded.PartOf(load.Owner, top) is not { } part || RecordRules.LoadedParts(part, top, key.Record, load) is not { } ours)
            return null;

        var additions = ValueParts.WithPart(null, owner, top, ours);
        var record = known.Record.Value;
        if (Add(record) is not { } expected)
            return null;
        var written = endpoint.Traits.HasAtomicUpdate
            ? await UpdateAsync(TraceActions.StoreWrite, key, endpoint, Add, endpoint.Ttl).ConfigureAwait(false)
            : await PutAsync(key, endpoint, expected, endpoint.Ttl).ConfigureAwait(false);
        if (written.Failure is null)
            known.Record = new(record);
        return written.Failure;

        Value? Add(Value? current)
        {
            record = RecordRules.Fill(current, additions, owner, load.Map);
            return ReferenceEquals(record, current) ? null : record;
        }
    }

    public ValueTask<Fetched> SetPartAsync(Key key, Endpoint endpoint, Value part, TimeSpan? ttl)
    {
        _read.Remove(endpoint.Identity);
        var owner = key.Record!.Owner;
        ttl = endpoint.Traits.HasTtl ? ttl ?? endpoint.Ttl : null;
        return key == owner ? PutAsync(key, endpoint, part, ttl) : UpdateAsync(TraceActions.StoreWrite, key, endpoint, SetField, ttl);

        Value SetField(Value? current)
        {
            for (var above = key.Parent!; owner.Contains(above); above = above.Parent!)
            {
                if (current.PartOf(owner, above) is { Kind: not (ValueKind.Map or ValueKind.Null) } held)
                {
                    throw new ClientException(
                        ClientFailure.BadData,
                        $"The stored value of `{above.Path}` is {TypeCheck.Describe(held)}, so it has no fields to set.",
                        $"Set or delete `{above.Path}` as a whole."
                    );
                }
                if (above == owner)
                    break;
            }
            return current.WithPart(owner, key, part);
        }
    }

    /// <summary>Deletes a key's record, or its field of the record. The result has a value if the store contained the key.</summary>
    public ValueTask<Fetched> DeletePartAsync(Key key, Endpoint endpoint)
    {
        _read.Remove(endpoint.Identity);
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

    private ValueTask<Fetched> ReadAsync(Key key, Endpoint endpoint) =>
        calls.RunAsync(new(TraceActions.StoreRead, key, endpoint), endpoint.GetAsync);

    private ValueTask<Fetched> PutAsync(Key key, Endpoint endpoint, Value record, TimeSpan? ttl, string action = TraceActions.StoreWrite) =>
        calls.RunAsync(new(action, key, endpoint) { Ttl = ttl }, async token =>
        {
            await endpoint.SetAsync(record, ttl, token).ConfigureAwait(false);
            return record;
        });

    /// <summary>Applies <paramref name="change"/> to a record. The result has the new record, or no value if nothing changed.</summary>
    private async ValueTask<Fetched> UpdateAsync(string action, Key key, Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl)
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
            if (current.Failure is not null || change(current.Value) is not { } changed)
                return new(null, current.Failure);
            return await PutAsync(key, endpoint, changed, ttl, action).ConfigureAwait(false);
        }
        catch (ClientException refused)
        {
            return Fetched.Failed(calls.FailureOf(endpoint.Block, "The record was not written.", refused));
        }
    }

    private sealed class Known(Endpoint endpoint, Fetched record)
    {
        public Endpoint Endpoint { get; } = endpoint;

        public Fetched Record { get; set; } = record;

        /// <summary>The loads whose write-through has been tried. Retrying would make every field wait for a failing store.</summary>
        public HashSet<Block>? LoadsWritten { get; set; }
    }
}
