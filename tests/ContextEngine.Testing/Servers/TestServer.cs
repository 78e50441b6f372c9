using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ContextEngine.Testing.Servers;

/// <summary>A real server on loopback, with a free port and a scratch folder. It ends with the test process at the latest.</summary>
public abstract class TestServer : IDisposable
{
    public const string Host = "127.0.0.1";

    /// <summary>Every server's password. It needs encoding in a URL, and tests look for <see cref="PasswordCore"/> in messages.</summary>
    public const string Password = PasswordCore + "@/;'";
    public const string PasswordCore = "tangerine-walrus";

    private static readonly ConcurrentDictionary<int, bool> PortsGiven = new();
    private static readonly ConcurrentBag<TestServer> All = [];

    private readonly ConcurrentQueue<string> _log = new();
    private Process _process;

    static TestServer() => AppDomain.CurrentDomain.ProcessExit += (_, _) => EndAll();

    protected TestServer() => All.Add(this);

    public int Port { get; } = FreePort();

    /// <summary>What the server has printed since it was last started.</summary>
    public IEnumerable<string> Log => _log;

    protected TempFolder Folder { get; } = new();

    /// <summary>A port that nothing listens on. It lies below those that the system hands to outgoing connections.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(12_000, 32_000);
            try
            {
                using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                if (PortsGiven.TryAdd(port, true))
                    return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Try another.
            }
        }
    }

    public static void EndAll()
    {
        while (All.TryTake(out var server))
            server.Dispose();
    }

    /// <summary>Starts the server, also again after <see cref="Kill"/>, and returns once it accepts connections.</summary>
    public void Start()
    {
        var (start, ready) = Launch();
        _log.Clear();
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        Wait.Until(() => _process.HasExited || _log.Any(line => line.Contains(ready, StringComparison.Ordinal)), Failure);
        if (_process.HasExited)
            throw new InvalidOperationException(Failure());

        string Failure() => $"{start.FileName} did not start:\n{string.Join('\n', _log)}";
    }

    /// <summary>Ends the server without warning its clients.</summary>
    public void Kill()
    {
        using var process = Interlocked.Exchange(ref _process, null);
        if (process is null || process.HasExited)
            return;
        End(process);
        process.WaitForExit(Wait.Limit);
    }

    /// <summary>Freezes the server, so that it accepts connections but answers nothing until <see cref="Resume"/>.</summary>
    public void Suspend() => Signal("STOP");

    public void Resume() => Signal("CONT");

    public void Dispose()
    {
        Kill();
        if (Directory.Exists(Folder.Path))
            Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>How to start the server, and the words that it logs once it is ready.</summary>
    protected abstract (ProcessStartInfo Start, string Ready) Launch();

    protected virtual void End(Process process) => process.Kill();

    private void Signal(string name) => Programs.Run(Programs.Describe("/bin/sh", ["-c", $"kill -{name} {_process.Id}"]));
}
