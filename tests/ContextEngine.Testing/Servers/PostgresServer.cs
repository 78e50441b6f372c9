using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

public sealed class PostgresServer : SqlServer
{
    private static readonly Lazy<PostgresServer> Instance = new(() => new());

    // PostgreSQL refuses to run as root.
    private static readonly string Account = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? "postgres" : null;

    public PostgresServer()
    {
        var initdb = Find("initdb");
        var passwordFile = Folder.Write("password", Password);
        if (Account is not null)
            Programs.Run(Programs.Describe("chown", ["-R", Account, Folder.Path]));
        Programs.Run(
            Programs.Describe(
                initdb,
                ["-D", Data, "-U", User, "--pwfile", passwordFile, "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"],
                Account
            )
        );
        Start();
    }

    /// <summary>One server for the whole test process. Give each test a database or tables of its own.</summary>
    public static PostgresServer Shared => Instance.Value;

    public override string Driver => "postgres";

    private string Data => Folder.PathOf("data");

    public override string Run(string database, string sql)
    {
        var start = Programs.Describe(
            Find("psql"),
            ["-h", Host, "-p", $"{Port}", "-U", User, "-d", database ?? "postgres", "-XqAt", "-v", "ON_ERROR_STOP=1"]
        );
        start.Environment["PGPASSWORD"] = Password;
        start.Environment["PGCLIENTENCODING"] = "UTF8";
        return Programs.Run(start, sql);
    }

    protected override (ProcessStartInfo Start, string Ready) Launch() =>
        (
            Programs.Describe(
                Find("postgres"),
                [
                    "-D",
                    Data,
                    "-h",
                    Host,
                    "-p",
                    $"{Port}",
                    "--unix_socket_directories=",
                    "--fsync=off",
                    "--shared_buffers=16MB",
                    "--timezone=Asia/Tokyo", // Not UTC, so that tests show what depends on it.
                    "--ssl=on",
                    $"--ssl_cert_file={Certificates.Certificate}",
                    $"--ssl_key_file={Certificates.Key}",
                ],
                Account
            ),
            "ready to accept connections"
        );

    /// <summary>As abrupt as a kill, but it leaves no child processes or shared memory behind.</summary>
    protected override void End(Process process) =>
        Programs.Run(Programs.Describe(Find("pg_ctl"), ["stop", "-D", Data, "-m", "immediate"], Account));

    private static string Find(string name) => Programs.Find("postgresql", name);
}
