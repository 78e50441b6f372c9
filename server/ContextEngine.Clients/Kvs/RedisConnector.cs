using System.Net.Sockets;
using System.Security.Cryptography;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>Opens a connection to Redis.</summary>
internal static class RedisConnector
{
    public static async Task<ConnectionMultiplexer> ConnectAsync(RedisTarget target)
    {
        var options = OptionsFor(target);
        var connecting = ConnectionMultiplexer.ConnectAsync(options);
        if (await IsRefusedAsync(target, connecting).ConfigureAwait(false))
        {
            _ = DiscardAsync(connecting);
            throw ClientErrors.ConnectionRefused(target.ToString());
        }

        ConnectionMultiplexer? connection = null;
        try
        {
            connection = await connecting.ConfigureAwait(false);
            // If the driver's own SELECT fails, it silently continues in database 0.
            if (target.Database != 0)
                await connection.GetDatabase().ExecuteAsync("SELECT", target.Database).ConfigureAwait(false);
            return connection;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            connection?.Dispose();
            throw RedisErrors.Translate(target, error) ?? await DiagnoseAsync(target).ConfigureAwait(false);
        }
    }

    /// <summary>Detects a refused connection early. Otherwise every request could wait for the driver's five-second timeout.</summary>
    private static async Task<bool> IsRefusedAsync(RedisTarget target, Task connecting)
    {
        if (await Task.WhenAny(connecting, Task.Delay(250)).ConfigureAwait(false) == connecting)
            return false;
        var probes = Task.WhenAll(target.Nodes.Select(node => RefusesAsync(node.Host, node.Port)));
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
    private static async Task<ClientException> DiagnoseAsync(RedisTarget target) =>
        await TryConnectAsync(target.Nodes[0].Host, target.Nodes[0].Port).ConfigureAwait(false) is { } error
            ? RedisErrors.Translate(target, error)!
            : ClientErrors.Failed(
                $"{target} accepted the connection, but did not respond with the Redis protocol.",
                "Check the port, the server's health, and whether it expects rediss:// or redis://. A cluster has only database 0."
            );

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

    private static ConfigurationOptions OptionsFor(RedisTarget target)
    {
        var options = new ConfigurationOptions
        {
            User = target.User,
            Password = target.Password,
            DefaultDatabase = target.Database,
            Ssl = target.Tls,
            ClientName = "context-engine",
            AbortOnConnectFail = true,
            ConnectRetry = 1,
            BacklogPolicy = BacklogPolicy.FailFast,
            IncludeDetailInExceptions = false,
            // The caller's cancellation token enforces the real timeout.
            AsyncTimeout = 300_000,
            // These driver features need keys, channels and commands that a restrictive ACL denies.
            TieBreaker = "",
            ConfigurationChannel = "",
            CommandMap = CommandMap.Create(["SUBSCRIBE", "PSUBSCRIBE", "SSUBSCRIBE", "PUBLISH", "CONFIG"], available: false),
        };
        foreach (var (host, port) in target.Nodes.Distinct())
            options.EndPoints.Add(host, port);
        foreach (var path in new[] { target.RootCertificate, target.Certificate, target.CertificateKey })
        {
            if (path is not null && !File.Exists(path))
                throw ClientErrors.Failed($"The certificate or key {path} does not exist.", "Correct its path in the KVS URL.");
        }
        try
        {
            if (target.RootCertificate is { } root)
                options.TrustIssuer(root);
            if (target.Certificate is { } certificate)
                options.SetUserPemCertificate(certificate, target.CertificateKey);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException || LocalFile.IsFileError(error))
        {
            throw ClientErrors.Failed(
                $"A certificate for {target} cannot be read: {ClientErrors.ToSentence(error.Message)}",
                "Check that sslrootcert, sslcert and sslkey point to PEM files."
            );
        }
        return options;
    }
}
