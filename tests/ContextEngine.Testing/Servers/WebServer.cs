using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ContextEngine.Testing.Servers;

/// <summary>A request as it arrived: <paramref name="Target"/> is the path and query, not decoded.</summary>
public sealed record WebRequest(string Method, string Target, IReadOnlyDictionary<string, string> Headers, string Body);

/// <summary>A reply, with whole header lines such as <c>Location: /next</c>.</summary>
public sealed record WebReply(int Status, string Body = "", params string[] Headers)
{
    /// <summary>Writes the body instead, for one that is compressed, endless or late.</summary>
    public Func<Stream, CancellationToken, Task> Write { get; init; }
}

/// <summary>HTTP on loopback, on a bare socket so that a test sees exactly what was sent and can answer wrongly.</summary>
public sealed class WebServer : IDisposable
{
    private readonly TcpListener _listener;
    private readonly CancellationTokenSource _stop = new();
    private readonly Func<WebRequest, WebReply> _answer;

    public WebServer(Func<WebRequest, WebReply> answer, int port = 0)
    {
        (_answer, _listener) = (answer, new(IPAddress.Loopback, port));
        _listener.Start();
        _ = AcceptAsync(_stop.Token);
    }

    public string Url => $"http://{_listener.LocalEndpoint}";

    public ConcurrentQueue<WebRequest> Requests { get; } = new();

    /// <summary>A server that keeps what is PUT, by target.</summary>
    public static WebServer Storing()
    {
        var held = new ConcurrentDictionary<string, string>();
        return new(request =>
            request.Method switch
            {
                "PUT" => new(200, held[request.Target] = request.Body),
                "DELETE" => new(held.TryRemove(request.Target, out _) ? 204 : 404),
                _ => held.TryGetValue(request.Target, out var body) ? new(200, body) : new(404),
            }
        );
    }

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
        _stop.Dispose();
    }

    private async Task AcceptAsync(CancellationToken stop)
    {
        while (true)
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(stop), stop);
    }

    private async Task ServeAsync(TcpClient accepted, CancellationToken stop)
    {
        using var client = accepted;
        var stream = client.GetStream();
        var request = await ReadAsync(stream, stop);
        Requests.Enqueue(request);
        var reply = _answer(request);
        var head = string.Join("\r\n", [$"HTTP/1.1 {reply.Status} Reply", "Connection: close", .. reply.Headers]);
        await stream.WriteAsync(Encoding.UTF8.GetBytes($"{head}\r\n\r\n{reply.Body}"), stop);
        if (reply.Write is not null)
            await reply.Write(stream, stop);
    }

    private static async Task<WebRequest> ReadAsync(Stream stream, CancellationToken stop)
    {
        // Latin-1 keeps one character for each byte, which Content-Length counts.
        using var reader = new StreamReader(stream, Encoding.Latin1, leaveOpen: true);
        var line = (await reader.ReadLineAsync(stop)).Split(' ');
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while ((await reader.ReadLineAsync(stop)).Split(':', 2) is [var name, var text])
            headers[name] = AsUtf8(text.Trim(' '));
        var body = new char[int.Parse(headers.GetValueOrDefault("Content-Length", "0"))];
        if (body.Length > 0)
            await reader.ReadBlockAsync(body, stop);
        return new(line[0], line[1], headers, AsUtf8(new(body)));
    }

    private static string AsUtf8(string latin1) => Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(latin1));
}
