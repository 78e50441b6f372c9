using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using StackExchange.Redis;

namespace ContextEngine.Clients;

internal sealed partial class RedisSession
{
    private const int ScanPageSize = 500;

    /// <summary>Runs SCAN on every primary. The nodes take turns, so that a scan that stops early has a sample of them all.</summary>
    public async IAsyncEnumerable<string[]> ScanAsync(string glob, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var primaries = FindPrimaries();
        if (primaries.Count == 0 || primaries.Exists(server => !server.IsConnected))
            throw ClientErrors.Failed(
                $"A primary of {_target} cannot be reached, so a scan would miss its records.",
                "Check the health of every node, then try again."
            );
        var cursors = new Queue<(IServer Server, string Cursor)>(primaries.Select(server => (server, "0")));
        while (cursors.TryDequeue(out var at))
        {
            object[] arguments = [at.Cursor, "MATCH", glob, "COUNT", ScanPageSize];
            var page = await RunAsync(glob, () => at.Server.ExecuteAsync(_database.Database, "SCAN", arguments), cancellationToken)
                .ConfigureAwait(false);
            if ((string)page[0]! is not "0" and var next)
                cursors.Enqueue((at.Server, next));
            yield return (string[])page[1]!;
        }
    }

    public async ValueTask<RawRecord?> ReadRawAsync(string key, CancellationToken cancellationToken)
    {
        var entry = await RunAsync(key, () => _database.StringGetWithExpiryAsync(key), cancellationToken).ConfigureAwait(false);
        return (byte[]?)entry.Value is { } bytes ? new(bytes, entry.Expiry) : null;
    }

    [SuppressMessage("Usage", "SER301", Justification = "The single command that it suggests needs Redis 8.4.")]
    public async ValueTask<bool> DeleteIfEqualAsync(string key, byte[]? expected, CancellationToken cancellationToken)
    {
        var transaction = _database.CreateTransaction();
        transaction.AddCondition(Condition.StringEqual(key, expected));
        _ = transaction.KeyDeleteAsync(key);
        return await RunAsync(key, () => _leases.VoidAndAsync(key, () => transaction.ExecuteAsync()), cancellationToken)
            .ConfigureAwait(false);
    }

    // The driver's list of servers can name one node twice, and can lack a node that it never reached. The cluster's own list does neither.
    private List<IServer> FindPrimaries()
    {
        var servers = _connection.GetServers();
        if (servers.Where(server => server.IsConnected).MinBy(server => server.IsReplica) is not { } first)
            return [];
        if (first.ClusterConfiguration is not { } cluster)
            return first.ServerType == ServerType.Cluster ? [] : [first];
        var primaries = cluster
            .Nodes.Where(node => node is { IsReplica: false, Slots.Count: > 0 })
            .Select(node => Array.Find(servers, server => server.EndPoint.Equals(node.EndPoint)))
            .ToList();
        return primaries.Contains(null) ? [] : [.. primaries.OfType<IServer>()];
    }
}
