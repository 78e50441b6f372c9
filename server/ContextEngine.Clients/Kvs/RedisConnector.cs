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
        ConnectionMultiplexer? connection = null;
        try
        {
            connection = await ConnectionMultiplexer.ConnectAsync(options).ConfigureAwait(false);
            // Where its own SELECT fails, the driver goes on in database 0.
            if (target.Database != 0)
                await connection.GetDatabase().ExecuteAsync("SELECT", target.Database).ConfigureAwait(false);
            return connection;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            connection?.Dispose();
            throw RedisFailures.Explain(target, fault) ?? await DiagnoseAsync(target).ConfigureAwait(false);
        }
    }

    /// <summary>The driver does not say why it could not connect. A bare socket does.</summary>
    private static async Task<ClientException> DiagnoseAsync(RedisTarget target)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(target.Nodes[0].Host, target.Nodes[0].Port).WaitAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(false);
            return Failures.Failed(
                $"{target} took the connection, but did not answer as Redis does.",
                "Check the port, the server's health, and whether it expects rediss:// or redis://. A cluster has only database 0."
            );
        }
        catch (Exception fault) when (fault is SocketException or TimeoutException)
        {
            return RedisFailures.Explain(target, fault)!;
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
            // The caller's token sets the real limit.
            AsyncTimeout = 300_000,
            // The driver's own coordination would need keys, channels and commands that a narrow ACL denies.
            TieBreaker = "",
            ConfigurationChannel = "",
            CommandMap = CommandMap.Create(["SUBSCRIBE", "PSUBSCRIBE", "SSUBSCRIBE", "PUBLISH", "CONFIG"], available: false),
        };
        foreach (var (host, port) in target.Nodes.Distinct())
            options.EndPoints.Add(host, port);
        foreach (var path in new[] { target.RootCertificate, target.Certificate, target.CertificateKey })
        {
            if (path is not null && !File.Exists(path))
                throw Failures.Failed($"The certificate or key {path} does not exist.", "Correct its path in the KVS URL.");
        }
        try
        {
            if (target.RootCertificate is { } root)
                options.TrustIssuer(root);
            if (target.Certificate is { } certificate)
                options.SetUserPemCertificate(certificate, target.CertificateKey);
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException || LocalFile.IsFault(fault))
        {
            throw Failures.Failed(
                $"A certificate for {target} cannot be read: {Failures.Sentence(fault.Message)}",
                "Check that sslrootcert, sslcert and sslkey name PEM files."
            );
        }
        return options;
    }
}
