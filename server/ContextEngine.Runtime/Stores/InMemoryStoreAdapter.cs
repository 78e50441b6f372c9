using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;

namespace ContextEngine.Runtime.Stores;

/// <summary>Stores records in the current request's memory.</summary>
internal sealed class InMemoryStoreAdapter(IInMemoryClient client) : IStoreAdapter
{
    public Value RenderStoreKey(Template template, Bindings bindings) => bindings.Render(template);

    public ValueTask<Value?> GetAsync(Endpoint endpoint, CancellationToken token) => client.GetAsync(endpoint.StoreKey.Text!, token);

    public ValueTask SetAsync(Endpoint endpoint, Value record, TimeSpan? ttl, CancellationToken token) =>
        client.SetAsync(endpoint.StoreKey.Text!, record, token);

    public ValueTask<bool> DeleteAsync(Endpoint endpoint, CancellationToken token) => client.DeleteAsync(endpoint.StoreKey.Text!, token);

    // No lock is needed: the client belongs to one request, which makes one call to it at a time.
    public async ValueTask UpdateAsync(Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token)
    {
        if (change(await GetAsync(endpoint, token).ConfigureAwait(false)) is { } record)
            await SetAsync(endpoint, record, ttl, token).ConfigureAwait(false);
    }

    public (string Reason, string? Help) NotFound(string target) =>
        ($"The request has no InMemory value {target}.", "Provide it under `memory` in the profile, or pass the key as an input.");
}
