namespace ContextEngine.Clients;

/// <summary>Wraps clients so that an evaluation changes nothing outside the process.</summary>
public static class DryRun
{
    /// <summary>
    /// Returns clients whose writes to KVS, HTTP and File go to an in-memory overlay, which later reads see. The overlay lives as
    /// long as the returned clients. The caller must still dispose the real clients.
    /// </summary>
    public static StateClients Over(StateClients clients) =>
        clients with
        {
            Kvs = clients.Kvs is { } kvs ? new DryRunKvsClient(kvs) : null,
            Http = clients.Http is { } http ? new DryRunHttpClient(http) : null,
            File = clients.File is { } file ? new DryRunFileClient(file) : null,
        };

    /// <summary>Checks whether a value exists. Writes call it too, so that an outage or a forbidden path also fails a dry run.</summary>
    internal static async ValueTask<bool> ExistsAsync<T>(Func<ValueTask<T?>> read)
        where T : class
    {
        try
        {
            return await read().ConfigureAwait(false) is not null;
        }
        catch (ClientException error) when (error.Failure is ClientFailure.BadData or ClientFailure.TooLarge)
        {
            return true; // An unreadable value still exists, and can be replaced or deleted.
        }
    }
}
