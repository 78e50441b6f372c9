using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Filling;

/// <summary>
/// The keys of an operation that are reading their record or asking for its lease. Only a load that starts after a lease may be stored
/// under it, so a load that fills several records waits for these keys. They wait only for the store, so this cannot deadlock.
/// </summary>
internal sealed class PendingLeases
{
    private readonly Dictionary<Key, TaskCompletionSource> _byKey = [];

    /// <summary>Makes the load of the context's key wait until <see cref="End"/>, if another branch could start it.</summary>
    public static void Begin(Request request, Context context, Endpoint store)
    {
        if (context.Branch is null || context.Key is not { IsCollection: false, CoveringLoad: not null } key)
            return;
        if (store.Client != ClientKind.Kvs || !Lease.IsNeeded(request))
            return;
        var byKey = context.Operation.CreatePendingLeases()._byKey;
        lock (byKey)
            byKey.TryAdd(key, new(TaskCreationOptions.RunContinuationsAsynchronously));
    }

    /// <summary>Notes that the context's key has its lease, needs none, or is about to wait for something else than the store.</summary>
    public static void End(Context context)
    {
        if (context.Operation.PendingLeases?._byKey is not { } byKey)
            return;
        lock (byKey)
        {
            if (byKey.Remove(context.Key, out var pending))
                pending.SetResult();
        }
    }

    /// <summary>Waits for the other keys that the load covers.</summary>
    public static Task WaitAsync(Context context, Block load)
    {
        if (context.Operation.PendingLeases?._byKey is not { } byKey)
            return Task.CompletedTask;
        End(context);
        List<Task> others = [];
        lock (byKey)
        {
            foreach (var (key, pending) in byKey)
            {
                if (key.CoveringLoad == load)
                    others.Add(pending.Task);
            }
        }
        return Task.WhenAll(others).WaitAsync(context.Cancellation);
    }
}
