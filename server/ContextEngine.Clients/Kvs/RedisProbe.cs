using System.Globalization;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>A short-lived plain connection, for asking a sentinel and for finding the errors that the driver's handshake hides.</summary>
internal sealed class RedisProbe(Stream stream, CancellationToken deadline) : IDisposable
{
    private readonly StreamReader _reader = new(stream, Encoding.UTF8);

    /// <summary>Connects, runs the conversation and disconnects.</summary>
    /// <exception cref="TimeoutException">It took longer than the driver would wait.</exception>
    /// <exception cref="InvalidDataException">The server does not speak the Redis protocol.</exception>
    public static async Task<T> RunAsync<T>((string Host, int Port) node, ConfigurationOptions options, Func<RedisProbe, Task<T>> talk)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(3));
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(node.Host, node.Port, deadline.Token).ConfigureAwait(false);
            Stream stream = options.Ssl ? new SslStream(new NetworkStream(socket)) : new NetworkStream(socket);
            using var probe = new RedisProbe(stream, deadline.Token);
            if (stream is SslStream tls)
            {
                var settings = options.SslClientAuthenticationOptions!(string.IsNullOrEmpty(options.SslHost) ? node.Host : options.SslHost);
                await tls.AuthenticateAsClientAsync(settings, deadline.Token).ConfigureAwait(false);
            }
            return await talk(probe).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            throw socket.Connected ? new InvalidDataException() : new TimeoutException();
        }
    }

    public Task<Reply> AuthenticateAsync(string? user, string? password) =>
        user is null ? SendAsync("AUTH", password ?? "") : SendAsync("AUTH", user, password ?? "");

    /// <summary>Sends a command whose reply is a status, an error or a list of one-line strings.</summary>
    public async Task<Reply> SendAsync(params string[] command)
    {
        var request =
            $"*{command.Length}\r\n" + string.Concat(command.Select(word => $"${Encoding.UTF8.GetByteCount(word)}\r\n{word}\r\n"));
        await stream.WriteAsync(Encoding.UTF8.GetBytes(request), deadline).ConfigureAwait(false);
        switch (await ReadLineAsync().ConfigureAwait(false))
        {
            case ['-', .. var error]:
                return new(error, []);
            case ['+', ..]:
                return new(null, []);
            case ['*', .. var length] when int.TryParse(length, CultureInfo.InvariantCulture, out var count):
                List<string> items = [];
                while (items.Count < count)
                {
                    await ReadLineAsync().ConfigureAwait(false); // The length of the string.
                    items.Add(await ReadLineAsync().ConfigureAwait(false));
                }
                return new(null, items);
            default:
                throw new InvalidDataException();
        }
    }

    public void Dispose() => _reader.Dispose();

    private async Task<string> ReadLineAsync() =>
        await _reader.ReadLineAsync(deadline).ConfigureAwait(false) ?? throw new InvalidDataException();

    internal sealed record Reply(string? Error, List<string> Items);
}
