using System.Diagnostics;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Filling;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Runs a request's loads and caches their results. A load runs again only if one of its placeholders was resolved again.</summary>
internal sealed class LoadRunner(ClientCallRunner calls, Tracer tracer, Masker masker)
{
    private readonly Dictionary<Block, CachedLoad> _loads = [];

    /// <summary>The running or finished load that the context can use, if any.</summary>
    public CachedCall? Find(Context context, Block load, Bindings bindings)
    {
        lock (_loads)
            return
                _loads.GetValueOrDefault(load) is { } cached
                && cached.Bindings.HasSameValues(bindings)
                && cached.IsValidFor(context.Operation)
                ? cached
                : null;
    }

    /// <summary>Returns the value of the key that owns the load, or an error.</summary>
    public async ValueTask<ClientResult> RunAsync(Context context, Block load, Bindings bindings)
    {
        await PendingLeases.WaitAsync(context, load).ConfigureAwait(false);
        while (true)
        {
            CachedCall? other;
            CachedCall call;
            lock (_loads)
            {
                // An operation cancels its loads only as it ends. A fill learns of that later, and must not start the load again.
                if (
                    _loads.GetValueOrDefault(load) is { Task.IsCompleted: true, Result: null } cancelled
                    && cancelled.Starter.Operation == context.Operation
                )
                    throw new OperationCanceledException();
                call = (other = Find(context, load, bindings)) ?? (_loads[load] = new(context, bindings));
            }
            if (other is not null)
            {
                if (await call.JoinAsync(context).ConfigureAwait(false) is { } shared)
                    return shared;
                continue;
            }
            ClientResult? result = null;
            try
            {
                result = await FetchAsync(call.Start(), load, bindings).ConfigureAwait(false);
            }
            catch (ClientException exception)
            {
                result = ClientResult.Failed(calls.ToError(load, "The load was not run.", exception));
            }
            finally
            {
                call.Finish(result);
            }
            return result.Value;
        }
    }

    /// <summary>Caches the result of a load that another request ran, unless this one has its own.</summary>
    public void Adopt(Context context, Block load, Bindings bindings, ClientResult result, long startedAt)
    {
        var call = new CachedLoad(context, bindings) { StartedAt = startedAt };
        if (result.Value is { } value)
            RememberSecrets(value);
        if (context.Trace is not null && result.Error?.Cause is null or StateErrorCause.NotFound)
        {
            ClientCallRunner.TraceShared(context.Under(call.Trace), Prepare(context, load, bindings, gaps: null).Call, result);
            call.Trace?.LastStep(TraceActions.Load)?.Gaps = new(load) { NotFound = result.Error?.Reason };
        }
        call.Finish(result);
        lock (_loads)
        {
            if (Find(context, load, bindings) is null)
                _loads[load] = call;
        }
    }

    /// <summary>
    /// A load may read what an earlier branch writes through. If it ran ahead and found nothing, this waits for those branches, and
    /// discards the result if one of them wrote that record. Returns whether the load must run again.
    /// </summary>
    public async ValueTask<bool> DiscardIfTooEarlyAsync(Context context, Block load, Bindings bindings, RecordAccessor records)
    {
        if (
            context.Branch is null
            || load.Client is not (ClientKind.InMemory or ClientKind.Kvs or ClientKind.File)
            || Find(context, load, bindings) is not { Starter.Branch.IsAhead: true } call
            || call.Starter.Operation != context.Operation
        )
            return false;
        await context.Branch.WaitForEarlierAsync().ConfigureAwait(false);
        if (!records.WasUpdatedSince(EndpointOf(context.Key, load, bindings), call.StartedAt))
            return false;
        lock (_loads)
        {
            if (_loads.GetValueOrDefault(load) == call)
                _loads.Remove(load);
        }
        return true;
    }

    /// <summary>Discards the cached results of the loads that cover a key or its descendants.</summary>
    public void Invalidate(Key key)
    {
        lock (_loads)
        {
            foreach (var affected in key.SelfAndDescendants)
            {
                if (affected.CoveringLoad is { } load)
                    _loads.Remove(load);
            }
        }
    }

    // The value keeps its marks, but only the other request's masker knows the text of its secrets.
    private Value RememberSecrets(Value value) =>
        value.InlineMask == Secrets.Mask ? masker.MarkWhole(value) : value.Select((_, part) => RememberSecrets(part));

    private ClientResult Alias(Context context, Block load, Bindings bindings)
    {
        var target = load[PropertyKind.Key]!.Value!;
        var value = bindings.Evaluate(target);
        if (ErrorInfo.OverLimit(value, ManifestSpan.Of(load)) is { } limitError)
            return ClientResult.Failed(limitError);
        value = masker.Mark(value, load.Owner);
        if (Tracer.Begin(context, TraceActions.Alias, context.Key, ManifestSpan.Of(load)) is { } step)
        {
            step.Target = (target as Template)?.WholePlaceholder?.Path is { } path ? (Value)path : null;
            step.End(TraceOutcomes.Hit, value);
        }
        return new(value);
    }

    private async ValueTask<ClientResult> FetchAsync(Context context, Block load, Bindings bindings)
    {
        if (!calls.IsConfigured(load.Client))
            return ClientResult.Failed(ErrorInfo.NotConfigured(load));
        if (load.Client == ClientKind.State)
            return Alias(context, load, bindings);
        var gaps = context.Trace is null ? null : new LoadGaps(load);
        var (call, fetch, notFound) = Prepare(context, load, bindings, gaps);
        var result = await calls.RunAsync(context, call, fetch).ConfigureAwait(false);
        if (result.Error is { } error)
        {
            return load.Client == ClientKind.Db && new LoadQuery(load).Locate(error.Reason) is { } cause
                ? result with
                {
                    Error = error with { Location = new(load.DeclaredOn.Manifest, cause) },
                }
                : result;
        }
        context.Trace?.LastStep(TraceActions.Load)?.Gaps = gaps;
        if (result.Value is not null)
            return new(masker.Mark(result.Value, load.Owner));
        var (reason, help) = notFound(calls.Describe(call));
        gaps?.NotFound = reason;
        return ClientResult.Failed(ErrorInfo.Of(load, StateErrorCause.NotFound, reason, help));
    }

    private PreparedLoad Prepare(Context context, Block load, Bindings bindings, LoadGaps? gaps) =>
        load.Client switch
        {
            ClientKind.Env => FromVariables(context.Key, load, gaps),
            ClientKind.Db => FromDatabase(context, load, bindings),
            ClientKind.InMemory or ClientKind.Kvs or ClientKind.File or ClientKind.Http => FromEndpoint(context.Key, load, bindings, gaps),
            _ => throw new UnreachableException($"No load is implemented for {load.Client}."),
        };

    private Endpoint EndpointOf(Key key, Block load, Bindings bindings) =>
        Endpoint.Of(load, load[Vocabulary.ClientOf(load.Client)!.StoreKeyProperty], key, bindings, calls.Clients, masker);

    private PreparedLoad FromEndpoint(Key key, Block load, Bindings bindings, LoadGaps? gaps)
    {
        var endpoint = EndpointOf(key, load, bindings);
        var isEmptyList = false;
        return new(new(TraceActions.Load, key, endpoint), ReadAsync, NotFound);

        (string, string?) NotFound(string target) =>
            isEmptyList
                ? ($"The list at {target} is empty, so `{(load.Pick is null ? "map" : "pick")}` has no first element to read.", null)
                : endpoint.Adapter.NotFound(target);

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var found = await endpoint.GetAsync(token).ConfigureAwait(false);
            if (found is not null && endpoint.IsSecretHeader)
                found = masker.MarkWhole(found);
            if (found is not null)
                gaps?.Compare(found.Kind == ValueKind.List ? [.. found.Items.Take(load.IsMany ? int.MaxValue : 1)] : [found]);
            if (load.IsMany)
                return found is null ? null : Mapping.ApplyToEach(load, found, masker);
            if (load.RowMap is not { } map)
                return found;
            if (found?.Kind != ValueKind.List)
                return found is null ? null : Mapping.Apply(map, found, masker);
            if (found.Items is [var first, ..])
                return Mapping.Apply(map, first, masker);
            isEmptyList = true;
            return null;
        }
    }

    private PreparedLoad FromVariables(Key key, Block load, LoadGaps? gaps)
    {
        var map = load.RowMap!;
        return new(new(TraceActions.Load, key, load, string.Join(", ", map.Sources)), ReadAsync, NotFound);

        (string, string?) NotFound(string target) =>
            map.Sources is [_]
                ? ($"The variable {target} is not set.", "Set it in the environment, or under `env` or `envFile` in the profile.")
                : ($"None of the variables {target} is set.", "Set them in the environment, or under `env` or `envFile` in the profile.");

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var variables = new OrderedDictionary<string, Value>();
            foreach (var name in map.Sources)
            {
                if (await calls.Clients.Env!.GetAsync(name, token).ConfigureAwait(false) is { } text)
                    variables[name] = text;
            }
            if (variables.Count == 0)
                return null;
            var row = Value.WrapFields(variables);
            gaps?.Compare([row]);
            return Mapping.Apply(map, row, masker);
        }
    }

    private PreparedLoad FromDatabase(Context context, Block load, Bindings bindings)
    {
        var key = context.Key;
        var query = Query.Of(load, bindings, masker);
        return new(new(TraceActions.Load, key, load, null, query), load.IsMany ? ReadAllAsync : ReadAsync, target =>
            ($"The query returned no rows: {target}.", null)
        );

        async ValueTask<Value?> ReadAsync(CancellationToken token)
        {
            var rows = await calls.Clients.Db!.GetAsync(query.Rows, load.RowMap!.Sources, token).ConfigureAwait(false);
            token.ThrowIfCancellationRequested();
            if (rows.Count > 1 && new LoadQuery(load).Where is not { HasOrderBy: true })
                tracer.Warn(
                    context,
                    key,
                    "The query matched several rows, so the first was used. Add a unique column or `ORDER BY` to `where`.",
                    ManifestSpan.Of(load)
                );
            return rows.Count == 0 ? null : Mapping.Apply(load.RowMap, rows[0], masker);
        }

        async ValueTask<Value?> ReadAllAsync(CancellationToken token)
        {
            // IDbClient returns two rows at most, which would be a cut list.
            if (calls.Clients.Db is not IDbListClient client)
                throw new ClientException(
                    ClientFailure.NotConfigured,
                    "The application's Db client cannot read a list of rows, which `many` needs.",
                    $"Implement `{nameof(IDbListClient)}` in it."
                );
            var rows = await client
                .GetManyAsync(query.Rows, load.RowMap!.Sources, Manifests.Limits.MaxListLength + 1, token)
                .ConfigureAwait(false);
            token.ThrowIfCancellationRequested();
            return Mapping.ApplyToEach(load, Value.List(rows), masker);
        }
    }

    private sealed class CachedLoad(Context starter, Bindings bindings) : CachedCall(starter)
    {
        public Bindings Bindings => bindings;
    }

    /// <summary>A load that is ready to run. <c>NotFound</c> builds the message for an empty result from the call's masked target.</summary>
    private readonly record struct PreparedLoad(
        ClientCall Call,
        ClientOperation Fetch,
        Func<string, (string Reason, string? Help)> NotFound
    );
}
