using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

/// <summary>MySQL 8, which <c>npm test</c> installs from conda-forge. Debian's <c>mysqld</c> is MariaDB, so PATH is not searched.</summary>
public sealed class MySqlServer : SqlServer
{
    private static readonly Lazy<MySqlServer> Instance = new(() => new());

    public MySqlServer()
    {
        Programs.Run(Programs.Describe(Find("mysqld"), [.. Options, "--initialize-insecure"]));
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
    public static MySqlServer Shared => Instance.Value;

    public override string Driver => "mysql";

    private string[] Options =>
        [
            "--no-defaults",
            $"--datadir={Folder.PathOf("data")}",
            $"--tmpdir={Folder.Path}",
            "--skip-name-resolve",
            "--character-set-server=utf8mb4", // MySQL's own defaults, which this build lacks.
            "--collation-server=utf8mb4_0900_ai_ci",
            "--skip-log-bin",
            "--skip-performance-schema",
            "--skip-auto-generate-certs",
            "--skip-innodb-doublewrite",
            "--innodb-flush-method=nosync",
            "--innodb-redo-log-capacity=8M",
            "--innodb-buffer-pool-size=32M",
            .. Environment.IsPrivilegedProcess ? new[] { "--user=root" } : [],
        ];

    public override string Run(string database, string sql)
    {
        var start = Programs.Describe(
            Find("mysql"),
            [
                "--no-defaults",
                $"--host={Host}",
                $"--port={Port}",
                $"--user={User}",
                "--default-character-set=utf8mb4",
                "-BN",
                .. database is null ? [] : new[] { database },
            ]
        );
        start.Environment["MYSQL_PWD"] = Password;
        return Programs.Run(start, sql);
    }

    protected override (ProcessStartInfo Start, string Ready) Launch() =>
        (
            Programs.Describe(
                Find("mysqld"),
                [
                    .. Options,
                    "--mysqlx=OFF",
                    $"--bind-address={Host}",
                    $"--port={Port}",
                    $"--socket={Folder.PathOf("socket")}",
                    $"--init-file={Folder.PathOf("init.sql")}",
                    "--default-time-zone=+09:00",
                    $"--ssl-cert={Certificates.Certificate}",
                    $"--ssl-key={Certificates.Key}",
                ]
            ),
            "ready for connections"
        );

    private static string Find(string name)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var path = Path.Join(home, ".cache", "context-engine-tests", "mysql-8", "bin", name);
        return File.Exists(path)
            ? path
            : throw Programs.Missing("MySQL 8 is not installed. With micromamba on PATH, npm test installs it.");
    }
}
