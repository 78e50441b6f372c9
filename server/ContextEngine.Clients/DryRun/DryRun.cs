namespace ContextEngine.Clients;

/// <summary>Evaluation that changes nothing outside the process.</summary>
public static class DryRun
{
    /// <summary>
    /// The same clients, but writes to KVS, HTTP and File stay in an overlay, which later reads see. The overlay lives as long
    /// as the result does. Disposing the real clients remains the caller's task.
    /// </summary>
    public static StateClients Over(StateClients clients) =>
        clients with
        {
            Kvs = clients.Kvs is { } kvs ? new DryRunKvsClient(kvs) : null,
            Http = clients.Http is { } http ? new DryRunHttpClient(http) : null,
            File = clients.File is { } file ? new DryRunFileClient(file) : null,
        };

    /// <summary>Reads where a real write would go, so that an outage or a forbidden path fails a dry run too.</summary>
    internal static async ValueTask<bool> HoldsAsync<T>(Func<ValueTask<T?>> read)
        where T : class
    {
        try
        {
            return await read().ConfigureAwait(false) is not null;
        }
        catch (ClientException fault) when (fault.Failure is ClientFailure.BadData or ClientFailure.TooLarge)
        {
            return true; // What cannot be read can still be replaced or deleted.
        }
    }
}
