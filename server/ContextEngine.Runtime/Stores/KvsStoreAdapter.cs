using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;

namespace ContextEngine.Runtime.Stores;

/// <summary>Stores records in a key-value store, such as Redis.</summary>
internal sealed class KvsStoreAdapter(IKvsClient client) : IStoreAdapter
{
    public Value RenderStoreKey(Template template, Bindings bindings) => bindings.Render(template);

    public ValueTask<Value?> GetAsync(Endpoint endpoint, CancellationToken token) => client.GetAsync(endpoint.StoreKey.Text!, token);

    public ValueTask SetAsync(Endpoint endpoint, Value record, TimeSpan? ttl, CancellationToken token) =>
        client.SetAsync(endpoint.StoreKey.Text!, record, ttl, token);

    public ValueTask<bool> DeleteAsync(Endpoint endpoint, CancellationToken token) => client.DeleteAsync(endpoint.StoreKey.Text!, token);

    public ValueTask UpdateAsync(Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token) =>
        client.UpdateAsync(endpoint.StoreKey.Text!, change, ttl, token);

    public (string Reason, string? Help) NotFound(string target) => ($"The cache key {target} does not exist in the KVS.", null);
}
