namespace ContextEngine.Runtime.Engine;

/// <summary>Resolves placeholders or children concurrently, with the results, the error and the trace of a loop over them.</summary>
internal static class Fork
{
    /// <summary>Returns the value of each item, or throws the error of the first one that fails.</summary>
    public static async ValueTask<Value?[]> RunAsync<T>(
        Context context,
        T[] items,
        Func<Context, T, ValueTask<Value?>> resolve,
        bool isSerial
    )
    {
        var values = new Value?[items.Length];
        for (var i = 0; i < items.Length; i++)
        {
            // Until a branch has to wait, this is a plain loop.
            var canOverlap = !isSerial && i < items.Length - 1;
            var pending = resolve(canOverlap ? StartBranch(context, default, context.Cancellation) : context, items[i]);
            if (canOverlap && !pending.IsCompleted)
            {
                await OverlapAsync(context, pending.AsTask(), items[i..], resolve, values.AsMemory(i)).ConfigureAwait(false);
                break;
            }
            values[i] = await pending.ConfigureAwait(false);
        }
        return values;
    }

    private static Context StartBranch(Context context, ArraySegment<Task<Value?>> earlier, CancellationToken cancellation) =>
        context with
        {
            Branch = new(context.Branch, context.Operation.NextBranchNumber(), earlier),
            Trace = context.Trace?.AddGroup(),
            Cancellation = cancellation,
        };

    /// <summary>Starts the other items while the first is waiting, and then collects the values in order.</summary>
    private static async ValueTask OverlapAsync<T>(
        Context context,
        Task<Value?> first,
        T[] items,
        Func<Context, T, ValueTask<Value?>> resolve,
        Memory<Value?> values
    )
    {
        var tasks = new Task<Value?>[items.Length];
        var branches = new Context[items.Length];
        tasks[0] = first;
        var started = 1;
        for (; started < items.Length && !tasks[started - 1].IsFaulted; started++)
        {
            branches[started] = StartBranch(context, new(tasks, 0, started), context.Operation.BranchCancellation);
            tasks[started] = resolve(branches[started], items[started]).AsTask();
        }

        var next = 0;
        try
        {
            for (; next < items.Length; next++)
            {
                var value =
                    next < started
                        ? await JoinAsync(next).ConfigureAwait(false)
                        : await resolve(context, items[next]).ConfigureAwait(false);
                values.Span[next] = value;
            }
        }
        finally
        {
            while (++next < started)
            {
                context.Operation.Abandon(branches[next].Branch!, tasks[next]);
                branches[next].Trace?.Hide();
            }
        }

        async ValueTask<Value?> JoinAsync(int index)
        {
            try
            {
                return await tasks[index].ConfigureAwait(false);
            }
            catch (StateException error) when (index > 0 && error.Kind == StateErrorKind.RecursionLimitExceeded)
            {
                // The earlier branches have now cached their keys, which may cut this chain short.
                await context.Operation.WaitForAbandonedAsync(branches[index].Branch).ConfigureAwait(false);
                branches[index].Trace?.Clear();
                return await resolve(branches[index], items[index]).ConfigureAwait(false);
            }
        }
    }
}
