using System.Runtime.CompilerServices;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Filling;
using ContextEngine.Runtime.Tracing;
using ContextEngine.Runtime.Validation;

namespace ContextEngine.Runtime.Engine;

/// <summary>Implements <c>get</c>: tries the request cache, the store, the load and the default, in that order.</summary>
internal sealed class Reader(Request request)
{
    private PlaceholderBinder Binder => field ??= new(request, this);

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Value?> GetAsync(Context context, Key key, Visit visit = Visit.Get, Placeholder? via = null)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        context.Chain.ThrowIfCannotEnter(key, visit, via);
        if (context.Chain.Current is { } dependent)
            request.Cache.AddDependency(key, dependent, context.Chain.Visit == Visit.StoreKey);
        Resolution? resolution = null;
        while (context.Branch is { } branch && context.Operation.Claim(key, branch, request.Cache, out resolution) is { } earlier)
            await earlier.WaitAsync(context.Cancellation).ConfigureAwait(false);
        if (resolution is null && FindCached(context, key) is { } cached)
            return key.HasValueRules ? CheckIfInput(context, key, cached) : cached;
        // The deepest allowed chain (20 collections of 64 levels) would overflow the stack, so continue on a new one.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

        context = context.Enter(key, visit);
        var reference = context.Trace?.AddReference(context, TraceNode.SharedBy(context));
        context = context.Under(reference?.Target);
        var step = Tracer.Begin(context, TraceActions.Get, key);
        var outcome = TraceOutcomes.Error;
        Value? value = null;
        try
        {
            value = WithinLimits(context, key, await ResolveAsync(context, key).ConfigureAwait(false));
            if (key.HasValueRules)
                value = Check(context, value);
            outcome = value is null ? TraceOutcomes.Miss : TraceOutcomes.Hit;
            return value is null ? null : AddToCache(context, value, reference);
        }
        finally
        {
            step?.End(outcome, value);
            resolution?.SetResult();
        }
    }

    public Value? FindCached(Context context, Key key)
    {
        if (request.Cache.Find(key) is not { } cached)
            return null;
        if (context.Trace?.Add(new(key, context.Chain.DepthOf(key))) is { } reference)
            PointAt(reference, key, cached);
        return cached.Value;
    }

    /// <summary>Resolves the endpoint of the current key's record. Both results are null if it has no store, or skips an incomplete one.</summary>
    public async ValueTask<(Endpoint? Endpoint, ErrorInfo? Error)> LocateAsync(Context context)
    {
        var key = context.Key;
        if (key.Store is { IsUnsupported: true } unsupported)
            return (null, ErrorInfo.Unsupported(unsupported));
        if (key.Record is not { } record)
            return (null, key.Store is { } store && !key.IgnoresIncompleteBlocks ? ErrorInfo.Incomplete(store) : null);
        if (record.Error is { } invalid)
            return (null, ErrorInfo.InvalidProperty(record.Block, invalid));
        return request.Records.Locate(record, await Binder.BindAsync(context, record.Placeholders).ConfigureAwait(false));
    }

    private static void PointAt(TraceNode reference, Key key, CachedValue cached)
    {
        var action = cached.Origin == Origin.Input ? TraceActions.Input : TraceActions.Cache;
        reference.Target = cached.Trace;
        reference.Step = new PendingTraceStep(action, ManifestSpan.Of(key)).End(TraceOutcomes.Hit, cached.Value);
    }

    private static Value? WithinLimits(Context context, Key key, Value? value) =>
        ErrorInfo.OverLimit(value, ManifestSpan.Of(key)) is { } limitError ? throw context.Fail(limitError) : value;

    private Value? Check(Context context, Value? value)
    {
        value = Convert(context, context.Key, value);
        return ValueCheck.OfResolved(context.Key, value) is { } violation ? throw violation.ToException(context, request.Masker) : value;
    }

    // An input is checked when it is used, so that a wrong one fails only the keys that need it.
    private Value CheckIfInput(Context context, Key key, Value cached)
    {
        if (request.Cache.Find(key)?.Origin != Origin.Input)
            return cached;
        var value = Convert(context, key, cached)!;
        if (ValueCheck.OfInput(key, value) is { } violation)
            throw violation.ToException(context, request.Masker, "Correct the input.");
        request.Cache.Put(key, value, Origin.Input);
        return value;
    }

    private Value? Convert(Context context, Key key, Value? value)
    {
        if (value is null || ValueConverter.Convert(key, value) is var converted && ReferenceEquals(converted, value))
            return value;
        converted = request.Masker.Mark(converted, key);
        Tracer.Begin(context, TraceActions.Convert, key)?.End(TraceOutcomes.Hit, converted);
        return converted;
    }

    // If two branches resolved the key, both return the first value, so a request sees one value for it.
    private Value AddToCache(Context context, Value value, TraceNode? reference)
    {
        var entry = new CachedValue(value, Origin.Resolved, context.Trace);
        if (request.Cache.TryAdd(context.Key, ref entry) && request.Tracer.IsEnabled)
            TypeCheck.Warn(request.Tracer, context, context.Key, value);
        if (reference is not null)
            PointAt(reference, context.Key, entry);
        return entry.Value;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<Value?> ResolveAsync(Context context, Key key)
    {
        var (endpoint, storeError) = key.IsAlias ? default : await LocateAsync(context).ConfigureAwait(false);
        if (endpoint is null)
            return await ResolveFromAsync(context, key, null, null, storeError).ConfigureAwait(false);
        var lease = EarlyLease.For(request, context, endpoint);
        PendingLeases.Begin(request, context, endpoint);
        try
        {
            var record = await request.Records.ReadAsync(context, endpoint, lease).ConfigureAwait(false);
            lease?.EndRead();
            if (record.Result?.Value is not null && endpoint.Traits.HasTtl && key.CoveringLoad is { } load)
                request.FillsOf(endpoint.Client).NoteHit(load);
            return await ResolveFromAsync(context, key, endpoint, record, storeError).ConfigureAwait(false);
        }
        finally
        {
            lease?.EndRead();
            lease?.Withdraw();
            PendingLeases.End(context);
        }
    }

    private async ValueTask<Value?> ResolveFromAsync(
        Context context,
        Key key,
        Endpoint? endpoint,
        CachedRecord? record,
        ErrorInfo? storeError
    )
    {
        Value? value = null;
        if (record is not null)
            (value, storeError) = request.Records.PartOf(record, key);
        // A branch may be the JSON text of an object, and its fields are needed first.
        if (key is { IsLeaf: false, HasValueRules: true })
            value = Convert(context, key, value);
        if (storeError?.Kind is StateErrorKind.LimitExceeded or StateErrorKind.InvalidValue)
            throw context.Fail(storeError);
        if (storeError is not null)
            request.Tracer.WarnOnce(
                context,
                $"{storeError.Reason} The store was skipped and treated as a cache miss. {storeError.Help}".TrimEnd(),
                storeError.Location
            );

        if (key.IsCollection)
        {
            value = await CollectAsync(context, value).ConfigureAwait(false);
        }
        else
        {
            if (key.CoveringLoad is { } load)
            {
                if (!RecordRules.IsHit(key, load, value) || record!.IsWritingThrough(load))
                    value = await LoadAsync(context, load, value, record, endpoint, storeError).ConfigureAwait(false);
                else // The hit may come from a load of a later branch, which the trace lists here.
                    context.Trace?.AddReference(context, record.WriteThroughOf(load)?.Trace);
            }
            PendingLeases.End(context);
            // A record that could not be read may contain a value, so a default must not replace it.
            var unreadable = storeError is null or { Cause: StateErrorCause.ClientNotConfigured } ? null : key.Store;
            if (unreadable is not null && (value is null || (key.Default is not null && value.Kind == ValueKind.Null)))
                throw context.Fail(storeError!);
            if (key is not { IsLeaf: true, Default: null })
                value = await WithDefaultsAsync(context, key, value, unreadable?.Record).ConfigureAwait(false);
        }
        return value is null && storeError is not null ? throw context.Fail(storeError) : value;
    }

    private async ValueTask<Value?> CollectAsync(Context context, Value? stored)
    {
        var children = context.Key.Children;
        var values = await Fork.RunAsync(context, children, (branch, child) => GetAsync(branch, child, Visit.Child), request.IsSerial)
            .ConfigureAwait(false);
        var fields = stored.CopyFields();
        for (var i = 0; i < children.Length; i++)
        {
            if (values[i] is { } value)
                fields[children[i].Name] = value;
        }
        return fields.Count == 0 ? stored : Value.WrapFields(fields);
    }

    private async ValueTask<Value?> LoadAsync(
        Context context,
        Block load,
        Value? stored,
        CachedRecord? record,
        Endpoint? store,
        ErrorInfo? storeError
    )
    {
        var key = context.Key;
        if (!load.IsComplete)
            throw context.Fail(ErrorInfo.Incomplete(load));
        if (load.Error is { } invalid)
            throw context.Fail(ErrorInfo.InvalidProperty(load, invalid));
        if (await RunLoadAsync(context, load, record, store).ConfigureAwait(false) is not var (loaded, loadError))
            return request.Records.PartOf(record!, key).Value;
        if (loadError is { Cause: StateErrorCause.NotFound })
        {
            if (key.Default is not null)
                return stored;
            if (storeError is null && key.Rules is { IsRequired: true } rules)
                throw new Violation(key, rules.Missing, null).ToException(
                    context,
                    request.Masker,
                    $"{loadError.Reason} {loadError.Help}".TrimEnd()
                );
            if (storeError is not null)
                loadError = storeError with { Reason = $"{storeError.Reason} The load found nothing either. {loadError.Reason}" };
        }
        if (loadError is null)
            return RecordRules.Merge(stored, LoadedPart(context, load, loaded), key, load.Map);
        var stale = record is null
            ? null
            : await StaleCopies.ReadAsync(request, context, store!, load, stored, loadError).ConfigureAwait(false);
        return stale ?? throw context.Fail(loadError);
    }

    private Value? LoadedPart(Context context, Block load, Value? loaded)
    {
        var part = ValueConverter.PartOf(loaded, load.Owner, context.Key, out var violation);
        if (violation is not null)
            throw violation.ToException(context, request.Masker);
        return part is null || !load.Owner.HasValueRules ? part : Convert(context, context.Key, request.Masker.Mark(part, context.Key));
    }

    /// <summary>Runs a load, and writes it through if there is a record. Returns null if the record was filled elsewhere.</summary>
    private async ValueTask<ClientResult?> RunLoadAsync(Context context, Block load, CachedRecord? record, Endpoint? store)
    {
        var reference = context.Trace?.AddReference(context, TraceNode.SharedBy(context));
        context = context.Under(reference?.Target);
        while (true)
        {
            var binding = Binder.BindAsync(context, load.Placeholders);
            // A placeholder may wait for another branch, which must then not wait for this key's lease.
            if (!binding.IsCompleted)
                PendingLeases.End(context);
            var bindings = await binding.ConfigureAwait(false);
            if (store is not null)
                PendingLeases.Begin(request, context, store);
            var result = record is null
                ? await request.Loads.RunAsync(context, load, bindings).ConfigureAwait(false)
                : await Filler.RunAsync(request, context, record, store!, load, bindings).ConfigureAwait(false);
            if (
                result is { Error.Cause: StateErrorCause.NotFound }
                && await request.Loads.DiscardIfTooEarlyAsync(context, load, bindings, request.Records).ConfigureAwait(false)
            )
            {
                context.Trace?.Clear();
                continue;
            }
            // All fields of a record share one load and write-through, which the trace lists once.
            if (reference is not null && record?.WriteThroughOf(load) is var (loaded, trace) && ReferenceEquals(loaded, result?.Value))
                reference.Target = trace;
            return result;
        }
    }

    /// <summary>Applies the defaults of a key and its descendants, except for the fields of a record that could not be read.</summary>
    private async ValueTask<Value?> WithDefaultsAsync(Context context, Key key, Value? value, Record? unreadable)
    {
        var isEmpty = value is null or { Kind: ValueKind.Null };
        if (key.Default is { } expression && isEmpty)
        {
            if (unreadable?.IsSame(key.Record) != true)
                return await DefaultAsync(context, key, expression).ConfigureAwait(false);
            request.Tracer.Warn(
                context,
                key,
                "The store could not be read and may contain a value for this key, so the default was not applied."
            );
        }
        return key.IsLeaf || (!isEmpty && value!.Kind != ValueKind.Map)
            ? value
            : await WithChildDefaultsAsync(context, key.Children, value, unreadable).ConfigureAwait(false);
    }

    private async ValueTask<Value?> WithChildDefaultsAsync(Context context, Key[] children, Value? value, Record? unreadable)
    {
        var isSerial =
            request.IsSerial || Array.TrueForAll(children, child => child.IsLeaf && child.Default is null or { Placeholders: [] });
        var values = await Fork.RunAsync(
                context,
                children,
                (branch, child) => WithDefaultsAsync(branch, child, value?[child.Name], unreadable),
                isSerial
            )
            .ConfigureAwait(false);
        OrderedDictionary<string, Value>? fields = null;
        for (var i = 0; i < children.Length; i++)
        {
            if (!ReferenceEquals(values[i], value?[children[i].Name]))
                (fields ??= value.CopyFields())[children[i].Name] = values[i]!;
        }
        return fields is null ? value : Value.WrapFields(fields);
    }

    private async ValueTask<Value> DefaultAsync(Context context, Key key, Expression expression)
    {
        var bindings = await Binder.BindAsync(context, expression.Placeholders).ConfigureAwait(false);
        var value = request.Masker.Mark(WithinLimits(context, key, bindings.Evaluate(expression))!, key);
        Tracer.Begin(context, TraceActions.Default, key)?.End(TraceOutcomes.Hit, value);
        return value;
    }
}
