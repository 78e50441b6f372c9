using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;

namespace ContextEngine.Runtime.Stores;

/// <summary>Adapts one kind of store to the operations that the engine needs. Traits such as TTL support are in <see cref="ClientDefinition"/>.</summary>
internal interface IStoreAdapter
{
    /// <summary>Renders a cache key, path or URL, with the escaping and validation that this store needs.</summary>
    /// <exception cref="ClientException">A placeholder's value cannot be inserted safely.</exception>
    Value RenderStoreKey(Template template, Bindings bindings);

    ValueTask<Value?> GetAsync(Endpoint endpoint, CancellationToken token);

    ValueTask SetAsync(Endpoint endpoint, Value record, TimeSpan? ttl, CancellationToken token);

    ValueTask<bool> DeleteAsync(Endpoint endpoint, CancellationToken token);

    /// <summary>
    /// Updates a record atomically. If <paramref name="change"/> returns null, nothing is written.
    /// Called only if the client has <see cref="ClientDefinition.HasAtomicUpdate"/>.
    /// </summary>
    ValueTask UpdateAsync(Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token);

    /// <summary>The error message for a load that found nothing. <paramref name="target"/> is the quoted, masked store key.</summary>
    (string Reason, string? Help) NotFound(string target);
}
