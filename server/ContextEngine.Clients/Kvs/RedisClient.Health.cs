namespace ContextEngine.Clients;

public sealed partial class RedisClient
{
    /// <summary>Checks that Redis answers. A denied key counts as an answer, since the user may be limited to a prefix.</summary>
    /// <exception cref="ClientException">Redis, or a node of the cluster, cannot be used.</exception>
    internal async Task ProbeAsync(CancellationToken cancellationToken)
    {
        const string Key = "context-engine:health";
        var session = await _sessions.GetAsync(Key, cancellationToken).ConfigureAwait(false);
        if (IsCircuitOpen || !await session.AnswersAsync(Key).WaitAsync(cancellationToken).ConfigureAwait(false))
            throw ClientErrors.Failed("Redis, or a node of its cluster, does not answer.", "Check that the server is running.");
    }
}
