using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

/// <summary>PgBouncer in transaction mode, with one connection to each database of a PostgreSQL server.</summary>
public sealed class PgBouncer : TestServer
{
    /// <summary>Starts it, with further lines for its configuration file.</summary>
    public PgBouncer(PostgresServer server, params string[] settings)
    {
        Folder.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            * = host={Host} port={server.Port}
            [pgbouncer]
            listen_addr = {Host}
            listen_port = {Port}
            unix_socket_dir =
            auth_type = plain
            auth_file = {Folder.Write("users.txt", $"\"{SqlServer.User}\" \"{Password}\"\n")}
            pool_mode = transaction
            default_pool_size = 1
            {string.Join('\n', settings)}

            """
        );
        if (Account is not null)
            Programs.Run(Programs.Describe("chown", ["-R", Account, Folder.Path]));
        Start();
    }

    // PgBouncer refuses to run as root.
    private static string Account => Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? "postgres" : null;

    protected override (ProcessStartInfo Start, string Ready) Launch() =>
        (Programs.Describe(Programs.Find("pgbouncer", "pgbouncer"), [Folder.PathOf("pgbouncer.ini")], Account), "process up");
}
