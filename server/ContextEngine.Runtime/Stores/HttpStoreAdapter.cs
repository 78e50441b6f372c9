using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;

namespace ContextEngine.Runtime.Stores;

/// <summary>Stores each record as an HTTP resource, with GET, PUT and DELETE.</summary>
internal sealed class HttpStoreAdapter(IHttpClient client) : IStoreAdapter
{
    public Value RenderStoreKey(Template template, Bindings bindings) => SafeRenderer.Url(template, bindings);

    public ValueTask<Value?> GetAsync(Endpoint endpoint, CancellationToken token) =>
        client.GetAsync(endpoint.StoreKey.Text!, endpoint.Headers, token);

    public ValueTask SetAsync(Endpoint endpoint, Value record, TimeSpan? ttl, CancellationToken token) =>
        client.SetAsync(endpoint.StoreKey.Text!, endpoint.Headers, record, token);

    public ValueTask<bool> DeleteAsync(Endpoint endpoint, CancellationToken token) =>
        client.DeleteAsync(endpoint.StoreKey.Text!, endpoint.Headers, token);

    public ValueTask UpdateAsync(Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token) =>
        throw new NotSupportedException("HTTP has no atomic update.");

    public (string Reason, string? Help) NotFound(string target) => ($"GET {target} returned 404.", null);
}
