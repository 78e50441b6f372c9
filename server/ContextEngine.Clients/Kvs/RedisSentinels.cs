using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using ContextEngine.Manifests.Language;
using StackExchange.Redis;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>Asks the sentinels which server is the primary.</summary>
internal static class RedisSentinels
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    /// <summary>Asks the sentinels in order, without waiting long for one that hangs.</summary>
    public static async Task<(string Host, int Port)> FindPrimaryAsync(RedisTarget target, ConfigurationOptions options)
    {
        List<Task<Answer>> asked = [];
        foreach (var node in target.Nodes)
        {
            var asking = AskAsync(target, node, options);
            asked.Add(asking);
            if (
                await Task.WhenAny(asking, Task.Delay(Patience)).ConfigureAwait(false) == asking
                && await asking.ConfigureAwait(false) is { Primary: { } primary }
            )
                return primary;
        }
        await foreach (var answered in Task.WhenEach(asked).ConfigureAwait(false))
        {
            if (await answered.ConfigureAwait(false) is { Primary: { } primary })
                return primary;
        }
        var answers = await Task.WhenAll(asked).ConfigureAwait(false);
        throw Array.Find(answers, answer => answer.Refusal is not null)?.Refusal ?? answers[0].Outage!;
    }

    /// <summary>
    /// Polls until the sentinels name another primary, or returns false once <paramref name="isStopped"/> is true. After a planned
    /// failover, the old primary goes on accepting writes for about ten seconds, and then discards them.
    /// </summary>
    public static async Task<bool> WaitForFailoverAsync(RedisTarget target, EndPoint primary, Func<bool> isStopped)
    {
        ConfigurationOptions? options = null;
        using var timer = new PeriodicTimer(PollInterval);
        while (await timer.WaitForNextTickAsync().ConfigureAwait(false) && !isStopped())
        {
            try
            {
                options ??= RedisConnector.OptionsFor(target);
                var (host, port) = await FindPrimaryAsync(target, options).ConfigureAwait(false);
                if (!new EndPointCollection { { host, port } }.Contains(primary))
                    return true;
            }
            catch (ClientException)
            {
                // While no sentinel answers, the primary stays in use.
            }
        }
        return false;
    }

    private static async Task<Answer> AskAsync(RedisTarget target, (string Host, int Port) node, ConfigurationOptions options)
    {
        var sentinel = $"the sentinel at {ServerUrl.Address(node.Host, node.Port)}";
        try
        {
            var reply = await RedisProbe.RunAsync(node, options, probe => AskAsync(probe, target)).ConfigureAwait(false);
            return reply.Items is [var host, var number] && DbSettings.Port(number) is { } port
                ? new(Primary: (host, port))
                : new(Refusal: Refusal(target, sentinel, reply.Error));
        }
        catch (Exception error)
            when (error is SocketException or IOException or InvalidDataException or TimeoutException or AuthenticationException)
        {
            return new(Outage: FromNetworkError(sentinel, error, RedisErrors.TlsHelp) ?? RedisErrors.NotRedis(sentinel));
        }
    }

    /// <summary>Sentinels often have no password, or the same one as the servers. So credentials are sent only if they are needed.</summary>
    private static async Task<RedisProbe.Reply> AskAsync(RedisProbe probe, RedisTarget target)
    {
        string[] question = ["SENTINEL", "GET-MASTER-ADDR-BY-NAME", target.SentinelService!];
        var reply = await probe.SendAsync(question).ConfigureAwait(false);
        var (user, password) = target.SentinelPassword is null
            ? (target.User, target.Password)
            : (target.SentinelUser, target.SentinelPassword);
        if (password is null || reply.Error?.Split(' ')[0] is not ("NOAUTH" or "NOPERM"))
            return reply;
        reply = await probe.AuthenticateAsync(user, password).ConfigureAwait(false);
        return reply.Error is null ? await probe.SendAsync(question).ConfigureAwait(false) : reply;
    }

    private static ClientException Refusal(RedisTarget target, string sentinel, string? error) =>
        error?.Split(' ')[0] switch
        {
            null => Failed(
                $"No service named \"{target.SentinelService}\" is known to {sentinel}.",
                "Use the name in its `sentinel monitor` line."
            ),
            "NOAUTH" or "WRONGPASS" or "NOPERM" => Failed(
                $"The user name and password were not accepted by {sentinel}.",
                "If the sentinels have their own, add the options sentinelUser and sentinelPassword."
            ),
            _ => Failed(
                $"Redis error: {ToSentence(error, target.SentinelPassword ?? target.Password)} Server: {sentinel}.",
                "Check that the port is a sentinel's, which is usually 26379."
            ),
        };

    private sealed record Answer((string Host, int Port)? Primary = null, ClientException? Refusal = null, ClientException? Outage = null);
}
