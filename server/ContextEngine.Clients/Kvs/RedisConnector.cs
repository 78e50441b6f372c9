using System.Security.Cryptography;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>Opens a connection to Redis.</summary>
internal static class RedisConnector
{
    public static async Task<ConnectionMultiplexer> ConnectAsync(RedisTarget target)
    {
        var options = OptionsFor(target);
        try
        {
            return await ConnectionMultiplexer.ConnectAsync(options).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw RedisFailures.Explain(target, fault);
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
        foreach (var (host, port) in target.Nodes.Distinct()) options.EndPoints.Add(host, port);
        try
        {
            if (target.RootCertificate is { } root) options.TrustIssuer(root);
            if (target.Certificate is { } certificate) options.SetUserPemCertificate(certificate, target.CertificateKey);
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException || LocalFile.IsFault(fault))
        {
            throw Failures.Failed($"A certificate for {target} cannot be read: {Failures.Sentence(fault.Message)}",
                "Check that sslrootcert, sslcert and sslkey name PEM files.");
        }
        return options;
    }
}
