using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Stores;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Filling;

/// <summary>
/// Implements <c>_store.stale</c>. What a load wrote to a record is also kept under a second cache key that lives longer, so the record
/// itself keeps its format and expires on time for every other reader.
/// </summary>
internal static class StaleCopies
{
    /// <summary>Keeps a copy of the loaded fields that were just written to a record.</summary>
    public static async ValueTask SaveAsync(Request request, Context context, Endpoint store, Block load, Value fields)
    {
        var copy = CopyOf(store, load);
        var written = await request.Records.PutAsync(context, copy, fields, copy.Ttl).ConfigureAwait(false);
        if (written.Error is { } error)
        {
            request.Tracer.Warn(
                context,
                context.Key,
                $"{error.Reason} The copy for `stale` could not be stored. {error.Help}".TrimEnd(),
                error.Location
            );
            return;
        }
        // A set or a delete changes the record and then removes the copy. If it came before this copy was written, the record shows it.
        var record = await request
            .Calls.RunUntracedAsync(context, new(TraceActions.StoreRead, context.Key, store), store.GetAsync)
            .ConfigureAwait(false);
        if (!Contains(record.Value, fields))
            await request.Records.DeleteAsync(context, copy).ConfigureAwait(false);
    }

    /// <summary>Returns the key's expired value in place of a load's error, or null if there is none.</summary>
    public static async ValueTask<Value?> ReadAsync(
        Request request,
        Context context,
        Endpoint store,
        Block load,
        Value? stored,
        ErrorInfo error
    )
    {
        if (store.Stale is null || error.Cause is not (StateErrorCause.ClientError or StateErrorCause.ParseError))
            return null;
        var key = context.Key;
        var copy = await request.Records.ReadAsync(context, CopyOf(store, load)).ConfigureAwait(false);
        var value = RecordRules.Merge(stored, request.Records.PartOf(copy, key).Value, key, load.Map);
        if (!RecordRules.IsHit(key, load, value))
            return null;
        request.Tracer.WarnOnce(context, $"{error.Reason} The expired record was used instead. {error.Help}".TrimEnd(), error.Location);
        Metrics.RecordStaleRead(key.Record!);
        return value;
    }

    /// <summary>Removes a load's copy, and returns the error, if any.</summary>
    public static async ValueTask<ErrorInfo?> DeleteAsync(Request request, Context context, Endpoint store, Block load) =>
        (await request.Records.DeleteAsync(context, CopyOf(store, load)).ConfigureAwait(false)).Error;

    /// <summary>The loads whose copies contain the key, or a part of it.</summary>
    public static IEnumerable<Block> LoadsOf(Key key) =>
        key
            .SelfAndDescendants.Where(part => key.Record!.IsSame(part.Record) && !part.IsAlias)
            .Select(part => part.CoveringLoad)
            .OfType<Block>()
            .Distinct();

    private static Endpoint CopyOf(Endpoint store, Block load)
    {
        var storeKey = new MaskedStringBuilder();
        storeKey.AppendValue(store.StoreKey);
        storeKey.Append(KvsKeys.StaleInfix + load.DeclaredOn.Path);
        return store with { StoreKey = storeKey.ToValue(), Ttl = store.Ttl + store.Stale };
    }

    // Scalars are compared as text, because the binary encoding does not keep their types.
    private static bool Contains(Value? whole, Value part) =>
        whole is not null
        && whole.Text == part.Text
        && whole.Items.Count == part.Items.Count
        && whole.Items.Zip(part.Items).All(pair => Contains(pair.First, pair.Second))
        && part.Fields.All(field => Contains(whole[field.Key], field.Value));
}
