using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ContextEngine.Clients;

/// <summary>Checks a server's certificate. The Redis and MySQL drivers' own checks miss CA bundles or intermediate certificates.</summary>
internal static class ServerCertificates
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>Creates a check that throws with the cause, because returning false would hide it.</summary>
    /// <param name="rootFile">A PEM file of the trusted authorities, or null for those of the system.</param>
    /// <param name="checksHostName">Whether the certificate must name the host.</param>
    public static RemoteCertificateValidationCallback Check(string? rootFile, bool checksHostName)
    {
        var roots = rootFile is null ? null : ReadRoots(rootFile);
        return (_, certificate, received, errors) =>
        {
            if (certificate is not X509Certificate2 leaf || received is null)
                throw new AuthenticationException("The server sent no certificate.");
            if ((roots is null ? received.ChainStatus : Verify(leaf, received, roots)) is [var first, ..])
                throw new AuthenticationException($"The server's certificate is not trusted ({first.Status}).");
            if (roots is null && errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors))
                throw new AuthenticationException("The server's certificate is not trusted.");
            return checksHostName && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
                ? throw new AuthenticationException("The server's certificate is for another host name.")
                : true;
        };
    }

    public static ClientException Unreadable(string path, string reason) =>
        ClientErrors.Failed(
            $"The certificate {path} cannot be read: {ClientErrors.ToSentence(reason)}",
            "Check that sslrootcert, sslcert and sslkey point to PEM files."
        );

    private static X509ChainStatus[] Verify(X509Certificate2 leaf, X509Chain received, X509Certificate2Collection roots)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.CustomTrustStore.AddRange(roots);
        policy.ExtraStore.AddRange(roots);
        policy.ExtraStore.AddRange(received.ChainPolicy.ExtraStore); // The intermediate certificates that the server sent.
        policy.ApplicationPolicy.Add(new(ServerAuthentication));
        policy.RevocationMode = X509RevocationMode.NoCheck; // A private authority usually publishes no revocation list.
        if (chain.Build(leaf))
            return [];
        return chain.ChainStatus is [_, ..] status ? status : [new() { Status = X509ChainStatusFlags.UntrustedRoot }];
    }

    private static X509Certificate2Collection ReadRoots(string path)
    {
        try
        {
            X509Certificate2Collection roots = [];
            roots.ImportFromPemFile(path);
            return roots.Count > 0 ? roots : [X509CertificateLoader.LoadCertificateFromFile(path)]; // DER, as Windows exports it.
        }
        catch (CryptographicException)
        {
            throw Unreadable(path, "It contains no valid certificate");
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw Unreadable(path, error.Message);
        }
    }
}
