using System.Diagnostics.CodeAnalysis;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ContextEngine.Manifests.Language;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>Builds the TLS options of a connection to Redis or to a sentinel.</summary>
internal static class RedisTls
{
    [SuppressMessage("Security", "CA5359", Justification = "Only when the URL explicitly turns off the check of the certificate.")]
    public static Func<string, SslClientAuthenticationOptions> OptionsByHost(RedisTarget target, ConfigurationOptions configured)
    {
        foreach (var path in new[] { target.RootCertificate, target.Certificate, target.CertificateKey })
        {
            if (path is not null && !File.Exists(path))
                throw ClientErrors.Failed($"The certificate or key {path} does not exist.", "Correct its path in the KVS URL.");
        }
        var isChecked = target.Tls >= DbTls.VerifyCa;
        var check = isChecked ? ServerCertificates.Check(target.RootCertificate, target.Tls == DbTls.VerifyFull) : (_, _, _, _) => true;
        var checksRevocation = isChecked && target.RootCertificate is null && configured.CheckCertificateRevocation;
        var certificate = target.Certificate is null ? null : ReadClientCertificate(target.Certificate, target.CertificateKey);
        return host =>
            new()
            {
                TargetHost = host,
                RemoteCertificateValidationCallback = check,
                CertificateRevocationCheckMode = checksRevocation ? X509RevocationMode.Online : X509RevocationMode.NoCheck,
                EnabledSslProtocols = configured.SslProtocols ?? default,
                ClientCertificateContext = certificate,
            };
    }

    private static SslStreamCertificateContext ReadClientCertificate(string path, string? keyPath)
    {
        try
        {
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(path);
            // Windows cannot use a key that was read from PEM until it has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(path, keyPath);
            return SslStreamCertificateContext.Create(
                X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null),
                chain,
                offline: true
            );
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException || LocalFile.IsFileError(error))
        {
            throw ServerCertificates.Unreadable(path, error.Message);
        }
    }
}
