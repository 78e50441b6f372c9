using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ContextEngine.Testing.Servers;

/// <summary>
/// A private authority made for this run, and its certificate for 127.0.0.1, as PEM files. As with cloud providers, the authority is
/// not the first in its bundle, and the server's file also contains an intermediate certificate.
/// </summary>
public sealed record TestCertificates(string Authority, string Certificate, string Key)
{
    private static readonly Lazy<TestCertificates> Texts = new(Create);

    public static TestCertificates WriteTo(TempFolder folder)
    {
        var key = folder.Write("key.pem", Texts.Value.Key);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(key, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        return new(folder.Write("authority.pem", Texts.Value.Authority), folder.Write("certificate.pem", Texts.Value.Certificate), key);
    }

    private static TestCertificates Create()
    {
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var unrelated = RequestForAuthority("unrelated authority", out _).CreateSelfSigned(from, to);
        using var authority = RequestForAuthority("authority", out _).CreateSelfSigned(from, to);
        using var issued = RequestForAuthority("intermediate", out var intermediateKey).Create(authority, from, to, [2]);
        using var intermediate = issued.CopyWithPrivateKey(intermediateKey);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Context Engine test server", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.Create(intermediate, from, to, [1]);
        return new(
            $"{unrelated.ExportCertificatePem()}\n{authority.ExportCertificatePem()}\n",
            $"{certificate.ExportCertificatePem()}\n{intermediate.ExportCertificatePem()}\n",
            key.ExportPkcs8PrivateKeyPem()
        );
    }

    private static CertificateRequest RequestForAuthority(string name, out ECDsa key)
    {
        key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=Context Engine test {name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request;
    }
}
