using System.Net.Sockets;
using System.Security.Authentication;
using ContextEngine.Manifests.Language;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>Opens a connection to Redis.</summary>
internal static class RedisConnector
{
    public static async Task<ConnectionMultiplexer> ConnectAsync(RedisTarget target)
    {
        var options = OptionsFor(target);
        var nodes = target.SentinelService is null
            ? target.Nodes
            : [await RedisSentinels.FindPrimaryAsync(target, options).ConfigureAwait(false)];
        foreach (var (host, port) in nodes.Distinct())
            options.EndPoints.Add(host, port);
        var connecting = ConnectionMultiplexer.ConnectAsync(options);
        if (await IsRefusedAsync(nodes, connecting).ConfigureAwait(false))
        {
            _ = DiscardAsync(connecting);
            throw ClientErrors.ConnectionRefused(target.ToString());
        }

        ConnectionMultiplexer? connection = null;
        try
        {
            connection = await connecting.ConfigureAwait(false);
            await Task.WhenAll(
                    connection.GetServers().Where(server => server.IsConnected).Select(server => AuthenticateAsync(server, target))
                )
                .ConfigureAwait(false);
            // If the driver's own SELECT fails, it silently continues in database 0.
            if (target.Database != 0)
                await connection.GetDatabase().ExecuteAsync("SELECT", target.Database).ConfigureAwait(false);
            return connection;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            connection?.Dispose();
            throw RedisErrors.Translate(target, error) ?? await DiagnoseAsync(target, nodes[0], options).ConfigureAwait(false);
        }
    }

    /// <summary>Repeats AUTH. If the driver's own fails and the server has an open default user, it silently continues as that user.</summary>
    public static Task AuthenticateAsync(IServer server, RedisTarget target) =>
        target.HasCredentials
            ? server.ExecuteAsync("AUTH", target.User is null ? [target.Password!] : [target.User, target.Password ?? ""])
            : Task.CompletedTask;

    /// <summary>Fails at once if a server that was down still is, without the cost of starting the driver.</summary>
    public static async Task ThrowIfRefusedAsync(RedisTarget target)
    {
        var refusals = await Task.WhenAll(target.Nodes.Select(node => RefusesAsync(node.Host, node.Port))).ConfigureAwait(false);
        if (target.SentinelService is null && Array.TrueForAll(refusals, refuses => refuses))
            throw ClientErrors.ConnectionRefused(target.ToString());
    }

    /// <summary>Detects a refused connection early. Otherwise every request could wait for the driver's five-second timeout.</summary>
    private static async Task<bool> IsRefusedAsync(List<(string Host, int Port)> nodes, Task connecting)
    {
        if (await Task.WhenAny(connecting, Task.Delay(250)).ConfigureAwait(false) == connecting)
            return false;
        var probes = Task.WhenAll(nodes.Select(node => RefusesAsync(node.Host, node.Port)));
        return await Task.WhenAny(connecting, probes).ConfigureAwait(false) == probes
            && Array.TrueForAll(await probes.ConfigureAwait(false), refuses => refuses);
    }

    private static async Task<bool> RefusesAsync(string host, int port) =>
        await TryConnectAsync(host, port).ConfigureAwait(false) is SocketException { SocketErrorCode: SocketError.ConnectionRefused };

    private static async Task DiscardAsync(Task<ConnectionMultiplexer> connecting)
    {
        await ((Task)connecting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (connecting.IsCompletedSuccessfully)
            await (await connecting.ConfigureAwait(false)).DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>Finds out with a plain socket why connecting failed, because the driver does not report the reason.</summary>
    private static async Task<ClientException> DiagnoseAsync(RedisTarget target, (string Host, int Port) node, ConfigurationOptions options)
    {
        try
        {
            return await RedisProbe.RunAsync(node, options, HandshakeAsync).ConfigureAwait(false) is { } response
                ? RedisErrors.FromResponse(target, response)
                : ClientErrors.Failed(
                    $"{target} answers, but the connection could not be set up.",
                    "Check the server's health, then try again. A cluster has only database 0."
                );
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            return RedisErrors.NotRedis(target.ToString());
        }
        catch (Exception error) when (error is SocketException or TimeoutException or AuthenticationException)
        {
            return RedisErrors.Translate(target, error)!;
        }

        async Task<string?> HandshakeAsync(RedisProbe probe) =>
            (target.HasCredentials ? (await probe.AuthenticateAsync(target.User, target.Password).ConfigureAwait(false)).Error : null)
            ?? (await probe.SendAsync("PING").ConfigureAwait(false)).Error
            ?? (target.Database == 0 ? null : (await probe.SendAsync("SELECT", $"{target.Database}").ConfigureAwait(false)).Error);
    }

    /// <summary>Opens a TCP connection. Returns the exception if that fails, and null if it succeeds.</summary>
    private static async Task<Exception?> TryConnectAsync(string host, int port)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(host, port).WaitAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(false);
            return null;
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return error;
        }
    }

    public static ConfigurationOptions OptionsFor(RedisTarget target)
    {
        var options = target.Configuration is null ? new() : ConfigurationOptions.Parse(target.Configuration);
        options.User = target.User;
        options.Password = target.Password;
        options.DefaultDatabase = target.Database;
        options.Ssl = target.Tls != DbTls.Disable;
        if (options.Ssl)
            options.SslClientAuthenticationOptions = RedisTls.OptionsByHost(target, options);
        options.EndPoints.Clear();
        options.ServiceName = null; // The driver's support for sentinels needs SUBSCRIBE, and blocks threads.
        options.ClientName ??= "context-engine";
        options.AbortOnConnectFail = true;
        options.ConnectRetry = 1;
        options.BacklogPolicy = BacklogPolicy.FailFast;
        options.IncludeDetailInExceptions = false;
        options.AsyncTimeout = 300_000; // The caller's cancellation token enforces the real timeout.

        // These driver features need keys, channels and commands that a restrictive ACL denies.
        options.TieBreaker = "";
        options.ConfigurationChannel = "";
        if (options.Proxy == Proxy.None && target.Configuration?.Contains(",$", StringComparison.Ordinal) != true)
            options.CommandMap = CommandMap.Create(
                ["SUBSCRIBE", "PSUBSCRIBE", "SSUBSCRIBE", "PUBLISH", "CONFIG", "ECHO"],
                available: false
            );
        return options;
    }
}
