using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Filling;

/// <summary>Handles a miss: one request runs the load and writes it through, and the others that miss the record use its result.</summary>
internal static class Filler
{
    /// <summary>Returns the load's result, or null if the record was filled elsewhere and <paramref name="record"/> now has the key.</summary>
    public static async ValueTask<ClientResult?> RunAsync(
        Request request,
        Context context,
        CachedRecord record,
        Endpoint store,
        Block load,
        Bindings bindings
    )
    {
        var fills = request.FillsOf(store.Client);
        var source = request.Calls.Limiter.IsScoped(load.Client) ? null : request.Calls.ClientOf(load.Client);
        var identity = new FillIdentity(load, bindings, source ?? request, context.Key.Record!.Owner, store, request.Options);
        // In an outage no delete can succeed, so any running load is recent enough.
        var neededAt = record.Result?.Error is null ? record.StartedAt : 0;
        while (record.WriteThroughOf(load) is null && request.Loads.Find(context, load, bindings)?.Result?.Error is null)
        {
            var (fill, isNew) = fills.Join(identity, request, context.Cancellation.CanBeCanceled);
            if (!isNew)
                PendingLeases.End(context);
            var running = isNew ? new FillRun(request, context, record, fills, fill).RunAsync() : fill.Task;
            var waiting = context.Cancellation.CanBeCanceled ? WaitAsync(fills, fill, running, context.Cancellation) : new(running);
            if (await waiting.ConfigureAwait(false) is not { } result)
                continue;
            if (isNew && result.Load is not null)
                return result.Load;
            if (fill.Starter != request)
            {
                // The record may have changed between the fill and this request's miss. Even a later fill may use an older load.
                if (result.CurrentAt < neededAt)
                    continue;
                Adopt(request, context, record, identity, result, fill.StartedAt);
            }
            if (result.Load is not null)
                break;
            if (RecordRules.IsHit(context.Key, load, record.Value.PartOf(identity.Owner, context.Key)))
            {
                Metrics.RecordSharedLoad(load);
                ClientCallRunner.TraceShared(
                    context,
                    new(TraceActions.StoreRead, context.Key, store),
                    new(request.Masker.Mark(record.Value!, identity.Owner))
                );
                return null;
            }
        }
        return await request.Loads.RunAsync(context, load, bindings).ConfigureAwait(false);
    }

    private static async ValueTask<FillResult?> WaitAsync(
        SharedFills fills,
        SharedFill fill,
        Task<FillResult?> running,
        CancellationToken cancellation
    )
    {
        try
        {
            var result = await running.WaitAsync(cancellation).ConfigureAwait(false);
            if (result is null)
                cancellation.ThrowIfCancellationRequested();
            return result;
        }
        catch (OperationCanceledException)
        {
            await fills.LeaveAsync(fill).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Makes the result of another request's fill this request's own.</summary>
    private static void Adopt(
        Request request,
        Context context,
        CachedRecord record,
        FillIdentity identity,
        FillResult result,
        long startedAt
    )
    {
        var load = identity.Load;
        if (result.Load is { } loaded)
        {
            Metrics.RecordSharedLoad(load);
            request.Loads.Adopt(context, load, identity.Bindings, loaded, startedAt);
        }
        record.Update(context, load, result.Load?.Value, result.Record);
    }
}
