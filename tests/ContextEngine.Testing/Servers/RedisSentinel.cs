using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

/// <summary>A sentinel that monitors one primary and fails over by itself.</summary>
public sealed class RedisSentinel : TestServer
{
    public const string Service = "mymaster";

    /// <summary>Starts it, with further lines for its configuration file.</summary>
    public RedisSentinel(RedisServer primary, params string[] settings)
    {
        Folder.Write(
            "sentinel.conf",
            $"""
            bind {Host}
            port {Port}
            sentinel monitor {Service} {Host} {primary.Port} 1
            sentinel auth-pass {Service} "{Password}"
            sentinel down-after-milliseconds {Service} 500
            sentinel failover-timeout {Service} 3000
            {string.Join('\n', settings)}

            """
        );
        Start();
    }

    /// <summary>Runs a command through redis-cli, and returns its reply.</summary>
    public string Run(params string[] command) =>
        Programs.Run(Programs.Describe(Programs.Find("redis-server", "redis-cli"), ["-h", Host, "-p", $"{Port}", .. command]));

    protected override (ProcessStartInfo Start, string Ready) Launch() =>
        (Programs.Describe(Programs.Find("redis-server", "redis-server"), [Folder.PathOf("sentinel.conf"), "--sentinel"]), "+monitor");
}
