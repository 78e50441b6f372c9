using ContextEngine.Manifests.Language;

namespace ContextEngine.Runtime.Stores;

/// <summary>Selects the adapter for each kind of store.</summary>
internal static class StoreAdapters
{
    /// <summary>Creates the adapter for a client. The caller has already checked that the client is configured.</summary>
    public static IStoreAdapter For(ClientKind client, StateClients clients) =>
        client switch
        {
            ClientKind.InMemory => new InMemoryStoreAdapter(clients.InMemory!),
            ClientKind.Kvs => new KvsStoreAdapter(clients.Kvs!),
            ClientKind.File => new FileStoreAdapter(clients.File!),
            ClientKind.Http => new HttpStoreAdapter(clients.Http!),
            _ => throw new ArgumentOutOfRangeException(nameof(client), client, "The client has no store adapter."),
        };
}
