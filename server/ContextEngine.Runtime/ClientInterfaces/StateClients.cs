namespace ContextEngine.Runtime;

/// <summary>The application's clients. A key that needs a client that is not set fails with <c>ClientNotConfigured</c>.</summary>
public sealed record StateClients
{
    /// <summary>The request's own values. Never share it between requests.</summary>
    public IInMemoryClient? InMemory { get; init; }

    /// <summary>Environment variables.</summary>
    public IEnvClient? Env { get; init; }

    /// <summary>The key-value store.</summary>
    public IKvsClient? Kvs { get; init; }

    /// <summary>The folder of JSON files.</summary>
    public IFileClient? File { get; init; }

    /// <summary>HTTP.</summary>
    public IHttpClient? Http { get; init; }

    /// <summary>SQL databases.</summary>
    public IDbClient? Db { get; init; }

    /// <summary>Stubs or records the calls of a manifest test.</summary>
    internal Calls.ICallInterceptor? Interceptor { get; init; }
}
