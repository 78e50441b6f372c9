using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>The outcome of a compare-and-swap.</summary>
internal enum SwapOutcome
{
    Written,

    /// <summary>The entry has another value than expected.</summary>
    Conflict,

    /// <summary>The lease was voided, released or has expired.</summary>
    LeaseLost,
}

/// <summary>
/// The scripts behind leases. An entry's leases are one JSON object from name to token, under its <see cref="LeaseKey"/>, so they need
/// no command beyond those of the entries themselves.
/// </summary>
internal sealed class RedisLeases(IDatabase database)
{
    // In all scripts, KEYS are the entry and its leases, and ARGV starts with the lease's name and token.
    private const string ReadLeases = "local leases = cjson.decode(redis.call('GET', KEYS[2]) or '{}')\n";
    private const string ReturnIfLost = "if leases[ARGV[1]] ~= ARGV[2] then return 0 end\n";

    private const string Release = """
        leases[ARGV[1]] = nil
        if next(leases) then redis.call('SET', KEYS[2], cjson.encode(leases), 'KEEPTTL') else redis.call('DEL', KEYS[2]) end
        return 1
        """;

    // ARGV[3] is the duration in ms. Returns the holder's token and the entry.
    private const string AcquireScript =
        ReadLeases
        + """
            local entry = redis.call('GET', KEYS[1])
            leases[ARGV[1]] = leases[ARGV[1]] or ARGV[2]
            redis.call('SET', KEYS[2], cjson.encode(leases), 'PX', ARGV[3])
            return {leases[ARGV[1]], entry}
            """;

    // ARGV[3] to ARGV[5] are the new bytes, the TTL in ms or 0, and the expected bytes if any. On a conflict it returns the entry in a list.
    private const string FillScript =
        ReadLeases
        + ReturnIfLost
        + """
            local entry = redis.call('GET', KEYS[1])
            if entry ~= (ARGV[5] or false) then return {entry} end
            local left = entry and ARGV[4] ~= '0' and redis.pcall('PTTL', KEYS[1])
            if ARGV[4] ~= '0' and (not entry or type(left) == 'number' and (left < 0 or left > tonumber(ARGV[4])))
            then redis.call('SET', KEYS[1], ARGV[3], 'PX', ARGV[4]) else redis.call('SET', KEYS[1], ARGV[3], 'KEEPTTL') end

            """
        + Release;

    private const string ReleaseScript = ReadLeases + ReturnIfLost + Release;

    // An administrator may grant the commands at any time.
    private const long RetryDeniedAfterMilliseconds = 60_000;
    private static readonly string[] Denials =
    [
        "NOPERM",
        "ACL failure",
        "user executing the script",
        "unknown command",
        "Unknown Redis command",
        "cjson",
    ];

    private long _deniedUntil;

    /// <summary>Returns null if the server or the user does not allow leases.</summary>
    public async Task<(string Token, byte[]? Entry)?> AcquireAsync(KvsLease lease, long milliseconds)
    {
        if (Environment.TickCount64 < Volatile.Read(ref _deniedUntil))
            return null;
        try
        {
            var reply = await EvaluateAsync(AcquireScript, lease, milliseconds).ConfigureAwait(false);
            return ((string)reply[0]!, (byte[]?)reply[1]);
        }
        catch (RedisServerException error) when (Array.Exists(Denials, denial => error.Message.Contains(denial, StringComparison.Ordinal)))
        {
            // One denied key says nothing about the others.
            if (!error.Message.Contains("to access", StringComparison.Ordinal))
                Volatile.Write(ref _deniedUntil, Environment.TickCount64 + RetryDeniedAfterMilliseconds);
            return null;
        }
        catch (RedisCommandException)
        {
            return null; // The driver's configuration excludes scripts.
        }
    }

    public async Task<(SwapOutcome Outcome, byte[]? Current)> FillAsync(
        KvsLease lease,
        byte[]? expected,
        byte[] bytes,
        long ttlMilliseconds
    )
    {
        RedisValue[] arguments = expected is null ? [bytes, ttlMilliseconds] : [bytes, ttlMilliseconds, expected];
        var reply = await EvaluateAsync(FillScript, lease, arguments).ConfigureAwait(false);
        return reply.Resp2Type == ResultType.Integer
            ? ((int)reply == 1 ? SwapOutcome.Written : SwapOutcome.LeaseLost, null)
            : (SwapOutcome.Conflict, (byte[]?)reply[0]);
    }

    public async Task<bool> ReleaseAsync(KvsLease lease) => (int)await EvaluateAsync(ReleaseScript, lease).ConfigureAwait(false) == 1;

    /// <summary>Voids an entry's leases and then runs a command on it, in one round trip. A user without scripts must do so too.</summary>
    public async Task<T> VoidAndAsync<T>(string key, Func<Task<T>> command)
    {
        var voided = database.KeyDeleteAsync(LeaseKey.Of(key));
        var result = command();
        await Task.WhenAll((Task)voided, result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var value = await result.ConfigureAwait(false);
        // An ACL that allows the entry but not its leases must not make the entry unwritable.
        if (
            voided.Exception?.InnerException is not RedisServerException { Message: var denial }
            || !denial.Contains("NOPERM", StringComparison.Ordinal)
        )
            await voided.ConfigureAwait(false);
        return value;
    }

    private Task<RedisResult> EvaluateAsync(string script, KvsLease lease, params RedisValue[] arguments) =>
        database.ScriptEvaluateAsync(
            script,
            [lease.Key, LeaseKey.Of(lease.Key)],
            [lease.Name, lease.Token, .. arguments],
            CommandFlags.NoScriptCache
        );
}
