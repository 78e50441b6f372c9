using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;

namespace ContextEngine.Runtime.Stores;

/// <summary>Stores each record as a JSON file.</summary>
internal sealed class FileStoreAdapter(IFileClient client) : IStoreAdapter
{
    public Value RenderStoreKey(Template template, Bindings bindings) => SafeRenderer.FilePath(template, bindings);

    public async ValueTask<Value?> GetAsync(Endpoint endpoint, CancellationToken token) =>
        JsonFile.Read(await client.GetAsync(endpoint.StoreKey.Text!, token).ConfigureAwait(false));

    public ValueTask SetAsync(Endpoint endpoint, Value record, TimeSpan? ttl, CancellationToken token) =>
        client.SetAsync(endpoint.StoreKey.Text!, Serialize(record), token);

    public ValueTask<bool> DeleteAsync(Endpoint endpoint, CancellationToken token) => client.DeleteAsync(endpoint.StoreKey.Text!, token);

    public ValueTask UpdateAsync(Endpoint endpoint, Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token) =>
        client.UpdateAsync(endpoint.StoreKey.Text!, bytes => change(JsonFile.Read(bytes)) is { } record ? Serialize(record) : null, token);

    public (string Reason, string? Help) NotFound(string target) =>
        ($"The file {target} does not exist.", "The path is relative to the file root.");

    // Indentation can take a record over the size limit.
    private static byte[] Serialize(Value record) => RecordLimits.Check(JsonFile.Write(record));
}
