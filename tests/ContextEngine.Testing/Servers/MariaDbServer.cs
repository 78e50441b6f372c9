using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

public sealed class MariaDbServer : SqlServer
{
    private static readonly Lazy<MariaDbServer> Instance = new(() => new());

    public MariaDbServer()
    {
        Programs.Run(Programs.Describe(Find("mariadb-install-db"), [.. Options, "--skip-test-db"]));
        Folder.Write(
            "init.sql",
            $"""
            CREATE USER IF NOT EXISTS {User}@'%' IDENTIFIED BY '{Password.Replace("'", "''")}';
            GRANT ALL ON *.* TO {User}@'%' WITH GRANT OPTION;
            """
        );
        Start();
    }

    /// <summary>One server for the whole test process. Give each test a database or tables of its own.</summary>
    public static MariaDbServer Shared => Instance.Value;

    public override string Driver => "mysql";

    private string[] Options =>
        [
            "--no-defaults",
            $"--datadir={Folder.PathOf("data")}",
            $"--tmpdir={Folder.Path}",
            "--skip-name-resolve",
            "--innodb-log-file-size=4M",
            "--innodb-buffer-pool-size=16M",
            "--innodb-flush-log-at-trx-commit=0",
            .. Environment.IsPrivilegedProcess ? new[] { "--user=root" } : [],
        ];

    public override string Run(string database, string sql) =>
        Programs.Run(
            Programs.Describe(
                Find("mariadb"),
                [
                    "--no-defaults",
                    "-h",
                    Host,
                    "-P",
                    $"{Port}",
                    "-u",
                    User,
                    $"-p{Password}",
                    "--default-character-set=utf8mb4",
                    "-BN",
                    .. database is null ? [] : new[] { database },
                ]
            ),
            sql
        );

    protected override (ProcessStartInfo Start, string Ready) Launch() =>
        (
            Programs.Describe(
                Find("mariadbd"),
                [
                    .. Options,
                    $"--bind-address={Host}",
                    $"--port={Port}",
                    $"--socket={Folder.PathOf("socket")}",
                    $"--init-file={Folder.PathOf("init.sql")}",
                    "--character-set-server=utf8mb4",
                    "--default-time-zone=+09:00",
                    $"--ssl-cert={Certificates.Certificate}",
                    $"--ssl-key={Certificates.Key}",
                ]
            ),
            "ready for connections"
        );

    private static string Find(string name) => Programs.Find("mariadb-server", name);
}
