using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>A request's records: each is read once, and a key reads and writes only its part.</summary>
internal sealed class Records(ClientCalls calls, Masker masker)
{
    private readonly Dictionary<(ClientKind Client, string Address), Known> _read = [];
    private HashSet<Failure>? _reported;

    public (Endpoint? Endpoint, Failure? Failure) Locate(Record record, Bindings bindings)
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
                        $"`{written.Text}` did not give a whole number of seconds above 0.",
                        "Check the value of its placeholder."
                    )
                )
            );
        }
        try
        {
            var endpoint = Endpoint.Of(record.Block, record.Address, record.Owner, bindings, masker);
            return (seconds is null ? endpoint : endpoint with { Ttl = TimeSpan.FromSeconds(seconds.Value) }, null);
        }
        catch (ClientException refused)
        {
            return (null, calls.FailureOf(record.Block, "The store was not called.", refused));
        }
    }

    /// <summary>Whether this is the first time that the request meets the failure. All the fields of a record share it.</summary>
    public bool IsFirstReport(Failure failure) => (_reported ??= []).Add(failure);

    public async ValueTask<Fetched> ReadPartAsync(Key key, Endpoint endpoint)
    {
        if (!_read.TryGetValue(endpoint.Identity, out var known) || !known.Endpoint.HasSameHeaders(endpoint))
            _read[endpoint.Identity] = known = new(endpoint, await ReadAsync(key, endpoint).ConfigureAwait(false));
        return known.Record.Value.PartOf(key.Record!.Owner, key) is { } part
            ? new(masker.Mark(part, key))
            : new(null, known.Record.Failure);
    }

    /// <summary>Adds to a record, which has been read, what was loaded for it and is absent there. Returns why it could not.</summary>
    public async ValueTask<Failure?> WriteThroughAsync(Key key, Endpoint endpoint, Block load, Value loaded)
    {
        var owner = key.Record!.Owner;
        var top = owner.Contains(load.Owner) ? load.Owner : owner;
        // Resolving the load's placeholders may have written to this very record, so it is looked up only now.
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
        var written =
            endpoint.Client == ClientKind.Http
                ? await PutAsync(key, endpoint, expected, endpoint.Ttl).ConfigureAwait(false)
                : await UpdateAsync(TraceActions.StoreWrite, key, endpoint, Add, endpoint.Ttl).ConfigureAwait(false);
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
        ttl = endpoint.Client == ClientKind.Kvs ? ttl ?? endpoint.Ttl : null;
        return key == owner ? PutAsync(key, endpoint, part, ttl) : UpdateAsync(TraceActions.StoreWrite, key, endpoint, SetField, ttl);

        Value SetField(Value? current)
        {
            for (var above = key.Parent!; owner.Contains(above); above = above.Parent!)
            {
                if (current.PartOf(owner, above) is { Kind: not (ValueKind.Map or ValueKind.Null) } held)
                {
                    throw new ClientException(
                        ClientFailure.BadData,
                        $"It holds {TypeCheck.Describe(held)} for `{above.Path}`, which has no fields.",
                        $"Set or delete `{above.Path}` as a whole."
                    );
                }
                if (above == owner)
                    break;
            }
            return current.WithPart(owner, key, part);
        }
    }

    /// <summary>The result has a value where the store held the key.</summary>
    public ValueTask<Fetched> DeletePartAsync(Key key, Endpoint endpoint)
    {
        _read.Remove(endpoint.Identity);
        var owner = key.Record!.Owner;
        return key == owner
            ? calls.RunAsync(new(TraceActions.StoreDelete, key, endpoint), async token =>
                await endpoint.DeleteAsync(calls.Clients, token).ConfigureAwait(false) ? Value.Null : null
            )
            : UpdateAsync(TraceActions.StoreDelete, key, endpoint, DeleteField, ttl: null);

        Value? DeleteField(Value? current) =>
            current.PartOf(owner, key) is null
                ? null
                : current.WithPart(owner, key.Parent!, current.PartOf(owner, key.Parent!).WithField(key.Name, null));
    }

    private ValueTask<Fetched> ReadAsync(Key key, Endpoint endpoint) =>
        calls.RunAsync(new(TraceActions.StoreRead, key, endpoint), token => endpoint.GetAsync(calls.Clients, token));

    private ValueTask<Fetched> PutAsync(Key key, Endpoint endpoint, Value record, TimeSpan? ttl, string action = TraceActions.StoreWrite) =>
        calls.RunAsync(new(action, key, endpoint) { Ttl = ttl }, async token =>
        {
            await endpoint.SetAsync(calls.Clients, record, ttl, token).ConfigureAwait(false);
            return record;
        });

    /// <summary>The result has the new record, or no value where <paramref name="change"/> left it as it was.</summary>
    private async ValueTask<Fetched> UpdateAsync(string action, Key key, Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl)
    {
        if (endpoint.Client != ClientKind.Http)
        {
            return await calls
                .RunAsync(new(action, key, endpoint) { Ttl = ttl }, token => endpoint.UpdateAsync(calls.Clients, change, ttl, token))
                .ConfigureAwait(false);
        }
        // HTTP has no atomic update, so a field is changed by a GET and a PUT.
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

        /// <summary>Each is tried once, or every field would wait for a failing store in turn.</summary>
        public HashSet<Block>? LoadsWritten { get; set; }
    }
}
