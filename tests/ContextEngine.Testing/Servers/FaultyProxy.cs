using System.Net;
using System.Net.Sockets;

namespace ContextEngine.Testing.Servers;

public enum ProxyMode
{
    Pass,

    /// <summary>Swallows what the client sends, as a server that hangs does.</summary>
    Hang,

    /// <summary>Drops the connection as soon as the client sends, as a server that dies midway does.</summary>
    Cut,
}

/// <summary>Stands before a server on loopback, to make it misbehave for one test and to count round trips.</summary>
public sealed class FaultyProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _swallowed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _roundTrips;

    public FaultyProxy(int serverPort)
    {
        _listener.Start();
        _ = AcceptAsync(serverPort);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public ProxyMode Mode { get; set; }

    /// <summary>Completes once a client waits for a reply that will never come.</summary>
    public Task Swallowed => _swallowed.Task;

    /// <summary>How often a client has spoken after the server did.</summary>
    public int RoundTrips => _roundTrips;

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync(int serverPort)
    {
        var stop = _stop.Token;
        while (true)
            _ = RelayAsync(await _listener.AcceptTcpClientAsync(stop), serverPort, stop);
    }

    private async Task RelayAsync(TcpClient accepted, int serverPort, CancellationToken stop)
    {
        using var client = accepted;
        using var server = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, serverPort, stop);
        var serverSpokeLast = true;
        await Task.WhenAny(
            PumpAsync(client.GetStream(), server.GetStream(), true),
            PumpAsync(server.GetStream(), client.GetStream(), false)
        );

        async Task PumpAsync(Stream from, Stream to, bool fromClient)
        {
            var buffer = new byte[65_536];
            while (await from.ReadAsync(buffer, stop) is > 0 and var count && Mode != ProxyMode.Cut)
            {
                if (fromClient && serverSpokeLast)
                    Interlocked.Increment(ref _roundTrips);
                serverSpokeLast = !fromClient;
                if (Mode == ProxyMode.Hang && fromClient)
                    break;
                await to.WriteAsync(buffer.AsMemory(0, count), stop);
            }
            if (Mode != ProxyMode.Hang)
                return;
            // This connection stays silent for good. New ones work again once the mode is Pass.
            _swallowed.TrySetResult();
            await from.CopyToAsync(Stream.Null, stop);
        }
    }
}
