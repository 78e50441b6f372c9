using System.Net.Sockets;
using System.Security.Authentication;
using ContextEngine.Manifests.Language;
using StackExchange.Redis;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>Asks the sentinels which server is the primary. Every new connection asks again, and so follows a failover.</summary>
internal static class RedisSentinels
{
    public static async Task<(string Host, int Port)> FindPrimaryAsync(RedisTarget target, ConfigurationOptions options)
    {
        ClientException? refusal = null;
        ClientException? outage = null;
        foreach (var node in target.Nodes)
        {
            var sentinel = $"the sentinel at {ServerUrl.Address(node.Host, node.Port)}";
            try
            {
                var reply = await RedisProbe.RunAsync(node, options, probe => AskAsync(probe, target)).ConfigureAwait(false);
                if (reply.Items is [var host, var number] && DbSettings.Port(number) is { } port)
                    return (host, port);
                refusal ??= Refusal(target, sentinel, reply.Error);
            }
            catch (Exception error)
                when (error is SocketException or IOException or InvalidDataException or TimeoutException or AuthenticationException)
            {
                outage ??= FromNetworkError(sentinel, error, RedisErrors.TlsHelp) ?? RedisErrors.NotRedis(sentinel);
            }
        }
        throw refusal ?? outage!;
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
}
