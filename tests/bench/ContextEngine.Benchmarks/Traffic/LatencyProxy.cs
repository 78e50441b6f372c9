using System.Net;
using System.Net.Sockets;

namespace ContextEngine.Benchmarks.Traffic;

/// <summary>Delays all that clients send to a server on loopback, so that round trips outweigh everything else.</summary>
internal sealed class LatencyProxy : IDisposable
{
    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(25);
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public LatencyProxy(int serverPort)
    {
        _listener.Start();
        _ = AcceptAsync(serverPort);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Dispose() => _listener.Dispose();

    private static async Task RelayAsync(TcpClient accepted, int serverPort)
    {
        using var client = accepted;
        using var server = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
        client.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        _ = server.GetStream().CopyToAsync(client.GetStream());
        var buffer = new byte[65_536];
        var sent = Task.CompletedTask;
        while (await client.GetStream().ReadAsync(buffer) is > 0 and var count)
            sent = SendLaterAsync(buffer[..count], sent);

        // Each chunk's delay starts when it arrives, as on a long wire.
        async Task SendLaterAsync(byte[] chunk, Task previous)
        {
            await Task.WhenAll(Task.Delay(Latency), previous);
            await server.GetStream().WriteAsync(chunk);
        }
    }

    private async Task AcceptAsync(int serverPort)
    {
        while (true)
            _ = RelayAsync(await _listener.AcceptTcpClientAsync(), serverPort);
    }
}
