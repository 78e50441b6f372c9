namespace ContextEngine.Testing.Servers;

/// <summary>A SQL server that offers TLS, with one user who may do everything.</summary>
public abstract class SqlServer : TestServer
{
    public const string User = "tester";

    private int _databases;

    protected SqlServer() => Certificates = TestCertificates.WriteTo(Folder);

    /// <summary>The driver's name in a connection.</summary>
    public abstract string Driver { get; }

    public TestCertificates Certificates { get; }

    public string UrlOf(string database, int? port = null) =>
        $"{Driver}://{User}:{Uri.EscapeDataString(Password)}@{Host}:{port ?? Port}/{database}";

    /// <summary>Creates a database from a script, and returns its name.</summary>
    public string CreateDatabase(string script, string name = null)
    {
        name ??= $"test_{Interlocked.Increment(ref _databases)}";
        Run(null, $"CREATE DATABASE {name}");
        Run(name, script);
        return name;
    }

    /// <summary>Runs SQL through the server's own command line, and returns the bare rows.</summary>
    public abstract string Run(string database, string sql);
}
