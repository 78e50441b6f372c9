namespace ContextEngine.Clients;

/// <summary>How values are written to a key-value store. Reads accept both encodings.</summary>
public enum KvsEncoding
{
    /// <summary>JSON text.</summary>
    Json,

    /// <summary>The binary encoding of the later Rust crates, in which every scalar is a string.</summary>
    Binary,
}

/// <summary>Creates a key-value client from a URL.</summary>
public static class KvsClient
{
    /// <summary>
    /// Creates an <see cref="EmbeddedKvsClient"/> for <c>memory:</c>, and otherwise a <see cref="RedisClient"/>, which the caller disposes.
    /// </summary>
    /// <exception cref="ClientException">The URL is malformed.</exception>
    public static IKvsClient Create(string url, KvsEncoding encoding = KvsEncoding.Json) => CreateFrom("", url, encoding);

    /// <summary>Creates a client, and resolves the certificate paths in the URL against <paramref name="baseFolder"/>.</summary>
    internal static IKvsClient CreateFrom(string baseFolder, string url, KvsEncoding encoding) =>
        url is "memory:" or "memory://" ? new EmbeddedKvsClient(encoding) : new RedisClient(new RedisTarget(url, baseFolder), encoding);
}
