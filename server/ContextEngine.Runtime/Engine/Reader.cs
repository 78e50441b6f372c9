using System.Runtime.CompilerServices;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Implements <c>get</c>: tries the request cache, the store, the load and the default, in that order.</summary>
internal sealed class Reader(Request request)
{
    public async ValueTask<Value?> GetAsync(Key key, Visit visit = Visit.Get, Placeholder? via = null)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        request.Chain.Admit(key, visit, via);
        if (request.Chain.Current is { } user)
            request.Cache.NoteUse(key, user);
        if (FindCached(key) is { } cached)
            return cached;
        // The deepest allowed chain (20 collections of 64 levels) would overflow the stack, so continue on a new one.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

        using var link = request.Chain.Enter(key, visit);
        var step = request.Tracer.Begin(TraceActions.Get, key);
        var outcome = TraceOutcomes.Error;
        Value? value = null;
        try
        {
            value = WithinLimits(key, await ResolveAsync(key).ConfigureAwait(false));
            outcome = value is null ? TraceOutcomes.Miss : TraceOutcomes.Hit;
        }
        finally
        {
            step?.End(outcome, value);
        }
        if (value is null)
            return null;
        if (request.Tracer.IsHeard)
            TypeCheck.Warn(request.Tracer, key, value);
        request.Cache.Put(key, value, Origin.Resolved);
        return value;
    }

    public Value? FindCached(Key key)
    {
        if (request.Cache.Find(key) is not var (value, origin))
            return null;
        request.Tracer.Begin(origin == Origin.Input ? TraceActions.Input : TraceActions.Cache, key)?.End(TraceOutcomes.Hit, value);
        return value;
    }

    /// <summary>Resolves the endpoint of a key's record. Both results are null if the key has no store, or skips an incomplete one.</summary>
    public async ValueTask<(Endpoint? Endpoint, Failure? Error)> LocateAsync(Key key)
    {
        if (key.Store is { IsUnsupported: true } unsupported)
            return (null, Failure.Unsupported(unsupported));
        if (key.Record is not { } record)
            return (null, key.Store is { } store && !key.PassesOverIncomplete ? Failure.Incomplete(store) : null);
        if (record.Flaw is { } flaw)
            return (null, Failure.Flawed(record.Block, flaw));
        return request.Records.Locate(record, await BindAsync(record.Placeholders).ConfigureAwait(false));
    }

    private async ValueTask<Value?> ResolveAsync(Key key)
    {
        var (endpoint, outage) = key.IsAlias ? default : await LocateAsync(key).ConfigureAwait(false);
        Value? value = null;
        if (endpoint is not null)
            (value, outage) = await request.Records.ReadPartAsync(key, endpoint).ConfigureAwait(false);
        if (outage?.Kind == StateErrorKind.LimitExceeded)
            throw request.Chain.Error(outage);
        if (outage is not null && request.Records.IsFirstReport(outage))
            request.Tracer.Warn(key, $"{outage.Reason} The store was skipped and treated as a cache miss. {outage.Help}".TrimEnd(), outage.Place);

        if (key.IsCollection)
        {
            value = await CollectAsync(key, value).ConfigureAwait(false);
        }
        else
        {
            if (key.CoveringLoad is { } load && !RecordRules.IsHit(key, load, value))
                value = await LoadAsync(key, load, value, endpoint, outage).ConfigureAwait(false);
            // A record that could not be read may contain a value, so a default must not replace it.
            var unknown = outage is null or { Cause: StateErrorCause.ClientNotConfigured } ? null : key.Store;
            if (unknown is not null && (value is null || (key.Default is not null && value.Kind == ValueKind.Null)))
                throw request.Chain.Error(outage!);
            value = await WithDefaultsAsync(key, value, unknown?.Record).ConfigureAwait(false);
        }
        return value is null && outage is not null ? throw request.Chain.Error(outage) : value;
    }

    private async ValueTask<Value?> CollectAsync(Key key, Value? stored)
    {
        var fields = stored.CopyFields();
        foreach (var child in key.Children)
        {
            if (await GetAsync(child, Visit.Child).ConfigureAwait(false) is { } value)
                fields[child.Name] = value;
        }
        return fields.Count == 0 ? stored : Value.Own(fields);
    }

    private async ValueTask<Value?> LoadAsync(Key key, Block load, Value? stored, Endpoint? store, Failure? outage)
    {
        if (!load.IsComplete)
            throw request.Chain.Error(Failure.Incomplete(load));
        if (load.Flaw is { } flaw)
            throw request.Chain.Error(Failure.Flawed(load, flaw));
        var bindings = await BindAsync(load.Placeholders).ConfigureAwait(false);
        var (loaded, failure) = await request.Loads.RunAsync(key, load, bindings).ConfigureAwait(false);
        if (failure is { Cause: StateErrorCause.NotFound })
        {
            if (key.Default is not null)
                return stored;
            if (outage is not null)
                failure = outage with { Reason = $"{outage.Reason} The load found nothing either. {failure.Reason}" };
        }
        if (failure is not null)
            throw request.Chain.Error(failure);

        if (
            store is not null
            && outage is null
            && await request.Records.WriteThroughAsync(key, store, load, loaded!).ConfigureAwait(false) is { } unwritten
        )
        {
            request.Tracer.Warn(
                key,
                $"{unwritten.Reason} The loaded value could not be stored. {unwritten.Help}".TrimEnd(),
                unwritten.Place
            );
        }
        return RecordRules.Fill(stored, loaded.PartOf(load.Owner, key), key, load.Map);
    }

    /// <summary>Applies the defaults of a key and its descendants, except for the fields of a record that could not be read.</summary>
    private async ValueTask<Value?> WithDefaultsAsync(Key key, Value? value, Record? unknown)
    {
        var isEmpty = value is null or { Kind: ValueKind.Null };
        if (key.Default is { } expression && isEmpty)
        {
            if (unknown?.IsSame(key.Record) != true)
                return await DefaultAsync(key, expression).ConfigureAwait(false);
            request.Tracer.Warn(key, "The store could not be read and may contain a value for this key, so the default was not applied.");
        }
        if (!isEmpty && value!.Kind != ValueKind.Map)
            return value;
        OrderedDictionary<string, Value>? fields = null;
        foreach (var child in key.Children)
        {
            var before = value?[child.Name];
            var after = await WithDefaultsAsync(child, before, unknown).ConfigureAwait(false);
            if (!ReferenceEquals(after, before))
                (fields ??= value.CopyFields())[child.Name] = after!;
        }
        return fields is null ? value : Value.Own(fields);
    }

    private async ValueTask<Value> DefaultAsync(Key key, Expression expression)
    {
        var bindings = await BindAsync(expression.Placeholders).ConfigureAwait(false);
        var value = request.Masker.Mark(WithinLimits(key, bindings.ValueOf(expression))!, key);
        request.Tracer.Begin(TraceActions.Default, key)?.End(TraceOutcomes.Hit, value);
        return value;
    }

    // All of a block's placeholders are resolved before the client is called, so an incomplete request is never sent.
    private async ValueTask<Bindings> BindAsync(Placeholder[] placeholders)
    {
        if (placeholders.Length == 0)
            return Bindings.None;
        var values = new Dictionary<Placeholder, Value>(placeholders.Length);
        var spelledBytes = 0L;
        foreach (var placeholder in placeholders)
        {
            if (placeholder.IsMalformed)
                throw Unresolved(placeholder, "is not a well-formed placeholder", "Write it as `${file.key}`.");
            var target = await request.FindAsync(placeholder.Path, placeholder).ConfigureAwait(false);
            var value = await GetAsync(target, Visit.Get, placeholder).ConfigureAwait(false)
                ?? throw Unresolved(placeholder, "has no value", $"Pass `{target.Path}` as an input, set it first, or give it a default.");
            if (placeholder.IsInTemplate && value.Text is null)
            {
                throw Unresolved(
                    placeholder,
                    $"is {TypeCheck.Describe(value)}, which cannot be inserted into a string",
                    value.Kind == ValueKind.Null
                        ? $"Give `{target.Path}` a value or a default."
                        : "Refer to a key whose value is a string, a number or a boolean."
                );
            }
            if (placeholder.IsInTemplate)
                spelledBytes += value.Size;
            if (spelledBytes > Manifests.Limits.Bytes)
                throw request.Chain.Error(Failure.TooLarge(Place.Of(placeholder)));
            values[placeholder] = value;
        }
        return new(values);
    }

    private StateException Unresolved(Placeholder placeholder, string what, string help) =>
        request.Chain.Error(new(StateErrorKind.UnresolvedPlaceholder, null, $"`{placeholder}` {what}.", help, Place.Of(placeholder)));

    private Value? WithinLimits(Key key, Value? value) =>
        Failure.OverLimit(value, Place.Of(key)) is { } over ? throw request.Chain.Error(over) : value;
}
