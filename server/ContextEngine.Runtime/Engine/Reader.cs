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
        request.Chain.ThrowIfCannotEnter(key, visit, via);
        if (request.Chain.Current is { } dependent)
            request.Cache.AddDependency(key, dependent);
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
        if (request.Tracer.IsEnabled)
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
    public async ValueTask<(Endpoint? Endpoint, ErrorInfo? Error)> LocateAsync(Key key)
    {
        if (key.Store is { IsUnsupported: true } unsupported)
            return (null, ErrorInfo.Unsupported(unsupported));
        if (key.Record is not { } record)
            return (null, key.Store is { } store && !key.IgnoresIncompleteBlocks ? ErrorInfo.Incomplete(store) : null);
        if (record.Error is { } invalid)
            return (null, ErrorInfo.InvalidProperty(record.Block, invalid));
        return request.Records.Locate(record, await BindAsync(record.Placeholders).ConfigureAwait(false));
    }

    private async ValueTask<Value?> ResolveAsync(Key key)
    {
        var (endpoint, storeError) = key.IsAlias ? default : await LocateAsync(key).ConfigureAwait(false);
        Value? value = null;
        if (endpoint is not null)
            (value, storeError) = await request.Records.ReadPartAsync(key, endpoint).ConfigureAwait(false);
        if (storeError?.Kind == StateErrorKind.LimitExceeded)
            throw request.Chain.CreateException(storeError);
        if (storeError is not null && request.Records.IsFirstReport(storeError))
            request.Tracer.Warn(
                key,
                $"{storeError.Reason} The store was skipped and treated as a cache miss. {storeError.Help}".TrimEnd(),
                storeError.Location
            );

        if (key.IsCollection)
        {
            value = await CollectAsync(key, value).ConfigureAwait(false);
        }
        else
        {
            if (key.CoveringLoad is { } load && !RecordRules.IsHit(key, load, value))
                value = await LoadAsync(key, load, value, endpoint, storeError).ConfigureAwait(false);
            // A record that could not be read may contain a value, so a default must not replace it.
            var unreadable = storeError is null or { Cause: StateErrorCause.ClientNotConfigured } ? null : key.Store;
            if (unreadable is not null && (value is null || (key.Default is not null && value.Kind == ValueKind.Null)))
                throw request.Chain.CreateException(storeError!);
            value = await WithDefaultsAsync(key, value, unreadable?.Record).ConfigureAwait(false);
        }
        return value is null && storeError is not null ? throw request.Chain.CreateException(storeError) : value;
    }

    private async ValueTask<Value?> CollectAsync(Key key, Value? stored)
    {
        var fields = stored.CopyFields();
        foreach (var child in key.Children)
        {
            if (await GetAsync(child, Visit.Child).ConfigureAwait(false) is { } value)
                fields[child.Name] = value;
        }
        return fields.Count == 0 ? stored : Value.WrapFields(fields);
    }

    private async ValueTask<Value?> LoadAsync(Key key, Block load, Value? stored, Endpoint? store, ErrorInfo? storeError)
    {
        if (!load.IsComplete)
            throw request.Chain.CreateException(ErrorInfo.Incomplete(load));
        if (load.Error is { } invalid)
            throw request.Chain.CreateException(ErrorInfo.InvalidProperty(load, invalid));
        var bindings = await BindAsync(load.Placeholders).ConfigureAwait(false);
        var (loaded, loadError) = await request.Loads.RunAsync(key, load, bindings).ConfigureAwait(false);
        if (loadError is { Cause: StateErrorCause.NotFound })
        {
            if (key.Default is not null)
                return stored;
            if (storeError is not null)
                loadError = storeError with { Reason = $"{storeError.Reason} The load found nothing either. {loadError.Reason}" };
        }
        if (loadError is not null)
            throw request.Chain.CreateException(loadError);

        if (
            store is not null
            && storeError is null
            && await request.Records.WriteThroughAsync(key, store, load, loaded!).ConfigureAwait(false) is { } writeError
        )
        {
            request.Tracer.Warn(
                key,
                $"{writeError.Reason} The loaded value could not be stored. {writeError.Help}".TrimEnd(),
                writeError.Location
            );
        }
        return RecordRules.Merge(stored, loaded.PartOf(load.Owner, key), key, load.Map);
    }

    /// <summary>Applies the defaults of a key and its descendants, except for the fields of a record that could not be read.</summary>
    private async ValueTask<Value?> WithDefaultsAsync(Key key, Value? value, Record? unreadable)
    {
        var isEmpty = value is null or { Kind: ValueKind.Null };
        if (key.Default is { } expression && isEmpty)
        {
            if (unreadable?.IsSame(key.Record) != true)
                return await DefaultAsync(key, expression).ConfigureAwait(false);
            request.Tracer.Warn(key, "The store could not be read and may contain a value for this key, so the default was not applied.");
        }
        if (!isEmpty && value!.Kind != ValueKind.Map)
            return value;
        OrderedDictionary<string, Value>? fields = null;
        foreach (var child in key.Children)
        {
            var before = value?[child.Name];
            var after = await WithDefaultsAsync(child, before, unreadable).ConfigureAwait(false);
            if (!ReferenceEquals(after, before))
                (fields ??= value.CopyFields())[child.Name] = after!;
        }
        return fields is null ? value : Value.WrapFields(fields);
    }

    private async ValueTask<Value> DefaultAsync(Key key, Expression expression)
    {
        var bindings = await BindAsync(expression.Placeholders).ConfigureAwait(false);
        var value = request.Masker.Mark(WithinLimits(key, bindings.Evaluate(expression))!, key);
        request.Tracer.Begin(TraceActions.Default, key)?.End(TraceOutcomes.Hit, value);
        return value;
    }

    // All of a block's placeholders are resolved before the client is called, so an incomplete request is never sent.
    private async ValueTask<Bindings> BindAsync(Placeholder[] placeholders)
    {
        if (placeholders.Length == 0)
            return Bindings.None;
        var values = new Dictionary<Placeholder, Value>(placeholders.Length);
        var renderedBytes = 0L;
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
                renderedBytes += value.Size;
            if (renderedBytes > Manifests.Limits.MaxBytes)
                throw request.Chain.CreateException(ErrorInfo.TooLarge(ManifestSpan.Of(placeholder)));
            values[placeholder] = value;
        }
        return new(values);
    }

    private StateException Unresolved(Placeholder placeholder, string what, string help) =>
        request.Chain.CreateException(
            new(StateErrorKind.UnresolvedPlaceholder, null, $"`{placeholder}` {what}.", help, ManifestSpan.Of(placeholder))
        );

    private Value? WithinLimits(Key key, Value? value) =>
        ErrorInfo.OverLimit(value, ManifestSpan.Of(key)) is { } limitError ? throw request.Chain.CreateException(limitError) : value;
}
