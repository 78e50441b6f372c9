using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

/// <summary>The word that messages use for the store key of each client.</summary>
internal static class StoreKeyNoun
{
    public static string Of(ClientKind client) =>
        client switch
        {
            ClientKind.Kvs => "cache key",
            ClientKind.Http => "URL",
            ClientKind.File => "path",
            _ => "store key",
        };
}
