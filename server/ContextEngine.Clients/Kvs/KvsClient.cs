namespace ContextEngine.Clients;

/// <summary>How values are written to a key-value store. Reads accept both forms.</summary>
public enum KvsEncoding
{
    /// <summary>JSON text.</summary>
    Json,

    /// <summary>The binary form of the later Rust crates, in which every scalar is a string.</summary>
    Binary,
}

/// <summary>Chooses a key-value client by its URL.</summary>
public static class KvsClient
{
    /// <summary>
    /// An <see cref="EmbeddedKvsClient"/> for <c>memory:</c>, else a <see cref="RedisClient"/>, which the caller disposes.
    /// </summary>
    /// <exception cref="ClientException">The URL is malformed.</exception>
    public static IKvsClient Create(string url, KvsEncoding encoding = KvsEncoding.Json) => CreateFrom("", url, encoding);

    /// <summary>The paths of certificates in the URL start from <paramref name="baseFolder"/>.</summary>
    internal static IKvsClient CreateFrom(string baseFolder, string url, KvsEncoding encoding) =>
        url is "memory:" or "memory://" ? new EmbeddedKvsClient(encoding) : new RedisClient(new RedisTarget(url, baseFolder), encoding);
}
