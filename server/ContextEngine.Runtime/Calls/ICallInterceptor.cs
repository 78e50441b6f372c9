namespace ContextEngine.Runtime.Calls;

/// <summary>Sees each client call together with its block, so that manifest tests can stub or record it.</summary>
internal interface ICallInterceptor
{
    /// <summary>Runs a call, or throws a <see cref="ClientException"/> to make it fail.</summary>
    ValueTask<Value?> CallAsync(ClientCall call, ClientOperation operation, CancellationToken token);

    /// <summary>Reads a cache entry, a file or an HTTP resource, for a store or for a load before its map.</summary>
    ValueTask<Value?> ReadAsync(Endpoint endpoint, CancellationToken token);
}
