using System.Collections.ObjectModel;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Stores;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>One cache entry, file or HTTP resource: its rendered store key and headers, and the adapter that accesses it.</summary>
internal sealed record Endpoint(Block Block, IStoreAdapter Adapter, Value StoreKey, IReadOnlyDictionary<string, string> Headers)
{
    public ClientKind Client => Block.Client;

    public ClientDefinition Traits => Vocabulary.ClientOf(Client)!;

    public (ClientKind Client, string StoreKey) Identity => (Client, StoreKey.Text!);

    /// <summary>Applications pass request headers through InMemory, under names such as <c>header.Authorization</c>.</summary>
    public bool IsSecretHeader => Client == ClientKind.InMemory && Secrets.IsSecretHeader(StoreKey.Text!.Split('.')[^1]);

    public TimeSpan? Ttl { get; init; }

    /// <summary>How long after <see cref="Ttl"/> a loaded value may still be served.</summary>
    public TimeSpan? Stale { get; init; }

    private ICallInterceptor? Interceptor { get; init; }

    /// <summary>Renders the endpoint of a block whose client is configured. The store key defaults to the owner's path.</summary>
    /// <exception cref="ClientException">A placeholder's value cannot be inserted safely into the store key or a header.</exception>
    public static Endpoint Of(
        Block block,
        Property? storeKey,
        Key owner,
        Bindings bindings,
        StateClients clients,
        Masker masker,
        TimeSpan? ttl = null,
        TimeSpan? stale = null
    )
    {
        var adapter = StoreAdapters.For(block.Client, clients);
        var rendered = storeKey?.Value is Template template ? adapter.RenderStoreKey(template, bindings) : owner.Path;
        return new(
            block,
            adapter,
            masker.Mark(rendered, null),
            block[PropertyKind.Headers]?.Value is ObjectExpression headers
                ? SafeRenderer.Headers(headers, bindings, masker)
                : ReadOnlyDictionary<string, string>.Empty
        )
        {
            Ttl = ttl,
            Stale = stale,
            Interceptor = clients.Interceptor,
        };
    }

    public bool HasSameHeaders(Endpoint other) =>
        Headers.Count == other.Headers.Count && Headers.All(header => other.Headers.GetValueOrDefault(header.Key) == header.Value);

    public ValueTask<Value?> GetAsync(CancellationToken token) => Interceptor?.ReadAsync(this, token) ?? Adapter.GetAsync(this, token);

    public ValueTask SetAsync(Value record, TimeSpan? ttl, CancellationToken token) =>
        Adapter.SetAsync(this, RecordLimits.Check(record), ttl, token);

    public ValueTask<bool> DeleteAsync(CancellationToken token) => Adapter.DeleteAsync(this, token);

    /// <summary>Updates the record atomically and returns the new one. If <paramref name="change"/> returns null, nothing is written.</summary>
    public async ValueTask<Value?> UpdateAsync(Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token)
    {
        Value? changed = null;
        await Adapter.UpdateAsync(this, Change, ttl, token).ConfigureAwait(false);
        return changed;

        Value? Change(Value? current) => changed = change(current) is { } record ? RecordLimits.Check(record) : null;
    }

    /// <summary>Like <see cref="UpdateAsync"/>, but a record that exists keeps its TTL, and only a new one gets <see cref="Ttl"/>.</summary>
    /// <param name="change">Returns the new record, or null to write nothing.</param>
    /// <param name="isNew">A guess at whether the record is missing. A wrong one costs another call.</param>
    /// <param name="token">Cancels the update.</param>
    public async ValueTask<Value?> UpdateKeepingTtlAsync(Func<Value?, Value?> change, bool isNew, CancellationToken token)
    {
        if (Ttl is null)
            return await UpdateAsync(change, null, token).ConfigureAwait(false);
        for (var isGuessRight = false; ; isNew = !isNew)
        {
            token.ThrowIfCancellationRequested();
            var changed = await UpdateAsync(
                    current => (isGuessRight = current is null == isNew) ? change(current) : null,
                    isNew ? Ttl : null,
                    token
                )
                .ConfigureAwait(false);
            if (isGuessRight)
                return changed;
        }
    }
}
