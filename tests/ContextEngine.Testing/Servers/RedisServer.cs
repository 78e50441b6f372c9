using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

/// <summary>Redis with a password, on a plain port and on one for TLS.</summary>
public sealed class RedisServer : TestServer
{
    private static readonly Lazy<RedisServer> Instance = new(() => new());

    private readonly string[] _options;

    /// <summary>Starts a server of the test's own, with further options of redis-server.</summary>
    public RedisServer(params string[] options)
    {
        _options = options;
        Certificates = TestCertificates.WriteTo(Folder);
        Start();
    }

    /// <summary>One server for the whole test process. Give each test keys of its own.</summary>
    public static RedisServer Shared => Instance.Value;

    public int TlsPort { get; } = FreePort();

    public TestCertificates Certificates { get; }

    public string Url => UrlAt(Port);

    public static string UrlAt(int port, string scheme = "redis") => $"{scheme}://:{Uri.EscapeDataString(Password)}@{Host}:{port}";

    /// <summary>Runs a command through redis-cli, and returns its reply.</summary>
    public string Run(params string[] command) =>
        Programs.Run(
            Programs.Describe(
                Programs.Find("redis-server", "redis-cli"),
                ["-h", Host, "-p", $"{Port}", "-a", Password, "--no-auth-warning", .. command]
            )
        );

    protected override (ProcessStartInfo Start, string Ready) Launch() =>
        (
            Programs.Describe(
                Programs.Find("redis-server", "redis-server"),
                [
                    "--bind",
                    Host,
                    "--port",
                    $"{Port}",
                    "--dir",
                    Folder.Path,
                    "--save",
                    "",
                    "--requirepass",
                    Password,
                    "--tls-port",
                    $"{TlsPort}",
                    "--tls-cert-file",
                    Certificates.Certificate,
                    "--tls-key-file",
                    Certificates.Key,
                    "--tls-ca-cert-file",
                    Certificates.Authority,
                    "--tls-auth-clients",
                    "no",
                    .. _options,
                ]
            ),
            "Ready to accept connections"
        );
}
