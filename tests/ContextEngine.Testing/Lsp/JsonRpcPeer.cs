using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ContextEngine.Testing.Lsp;

/// <summary>The error that a request was answered with.</summary>
public sealed class LspErrorException(int code, string message) : Exception(message)
{
    public int Code { get; } = code;
}

/// <summary>The client's end of a JSON-RPC connection. Anything on the server's output that is no message fails every wait.</summary>
public class JsonRpcPeer
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly Stream _toServer;
    private readonly Lock _writing = new();
    private readonly List<JsonNode> _unread = [];
    private TaskCompletionSource _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Exception? _ended;
    private int _lastId;

    public JsonRpcPeer(Stream toServer, Stream fromServer)
    {
        _toServer = toServer;
        new Thread(() => ReadAll(new BufferedStream(fromServer))) { IsBackground = true }.Start();
    }

    /// <summary>Gives the result for a request from the server, or throws <see cref="LspErrorException"/>.</summary>
    public Func<string, JsonNode?, object?> Answer { get; set; } = (_, _) => null;

    public void Notify(string method, object? parameters = null) =>
        Send(
            new
            {
                jsonrpc = "2.0",
                method,
                @params = parameters ?? new { },
            }
        );

    /// <summary>The result. An error answer throws <see cref="LspErrorException"/>.</summary>
    public Task<JsonNode?> RequestAsync(string method, object? parameters = null) => ResultAsync(Request(method, parameters));

    /// <summary>Sends a request, and returns its id.</summary>
    public int Request(string method, object? parameters = null)
    {
        var id = Interlocked.Increment(ref _lastId);
        Send(
            new
            {
                jsonrpc = "2.0",
                id,
                method,
                @params = parameters ?? new { },
            }
        );
        return id;
    }

    public async Task<JsonNode?> ResultAsync(int id)
    {
        var answer = await MessageAsync($"the answer to request {id}", message => message["method"] is null && (int?)message["id"] == id);
        return answer["error"] is { } error ? throw new LspErrorException((int)error["code"], (string)error["message"]) : answer["result"];
    }

    /// <summary>Takes the parameters of the first unread notification, or request, that fits.</summary>
    public async Task<JsonNode> NotificationAsync(string method, Func<JsonNode, bool>? fits = null) =>
        (await MessageAsync(method, message => (string)message["method"] == method && fits?.Invoke(message["params"]) != false))["params"];

    /// <summary>Takes the parameters of all the unread notifications of a kind, without waiting.</summary>
    public List<JsonNode> TakeNotifications(string method)
    {
        lock (_unread)
        {
            var taken = _unread.FindAll(message => (string)message["method"] == method);
            _unread.RemoveAll(message => (string)message["method"] == method);
            return taken.ConvertAll(message => message["params"]);
        }
    }

    public Task<JsonNode> MessageAsync(string what, Predicate<JsonNode> fits) => UntilAsync(what, () =>
        {
            if (_unread.Find(fits) is not { } found)
                return null;
            _unread.Remove(found);
            return found;
        });

    public void Send(object message) => SendBody(JsonSerializer.Serialize(message, Json));

    public void SendBody(string body) => SendRaw($"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}");

    public void SendRaw(string text)
    {
        lock (_writing)
        {
            _toServer.Write(Encoding.UTF8.GetBytes(text));
            _toServer.Flush();
        }
    }

    /// <summary>Looks again after each message, while no other can arrive.</summary>
    protected async Task<T> UntilAsync<T>(string what, Func<T?> look)
        where T : class
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            Task arrived;
            lock (_unread)
            {
                if (look() is { } found)
                    return found;
                if (_ended is not null || patience.IsCancellationRequested)
                    throw new TimeoutException(
                        $"Waited in vain for {what}. The last messages:\n{string.Join('\n', LastMessages())}",
                        _ended
                    );
                arrived = _arrived.Task;
            }
            await arrived.WaitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    protected virtual void Received(JsonNode message) { }

    private IEnumerable<string> LastMessages() =>
        _unread.TakeLast(8).Select(message => message.ToJsonString()).Select(text => text[..Math.Min(text.Length, 600)]);

    private void ReadAll(Stream input)
    {
        try
        {
            while (true)
            {
                var message = Read(input);
                Arrive(message, null);
                if (message["method"] is { } method && message["id"] is { } id)
                    Reply(id, (string)method, message["params"]);
            }
        }
        catch (Exception error)
        {
            Arrive(null, error);
        }
    }

    private void Arrive(JsonNode? message, Exception? ended)
    {
        lock (_unread)
        {
            _ended = ended;
            if (message is not null)
            {
                _unread.Add(message);
                Received(message);
            }
            _arrived.SetResult();
            _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    // Off the reader's thread: the server may be waiting for its output to be read before it reads on.
    private void Reply(JsonNode id, string method, JsonNode? parameters)
    {
        var (ownId, ownParameters) = (id.DeepClone(), parameters?.DeepClone());
        _ = Task.Run(() =>
        {
            try
            {
                Send(
                    new
                    {
                        jsonrpc = "2.0",
                        id = ownId,
                        result = Answer(method, ownParameters),
                    }
                );
            }
            catch (LspErrorException error)
            {
                Send(
                    new
                    {
                        jsonrpc = "2.0",
                        id = ownId,
                        error = new { code = error.Code, message = error.Message },
                    }
                );
            }
        });
    }

    private static JsonNode Read(Stream input)
    {
        const string name = "Content-Length: ";
        var header = "";
        while (!header.EndsWith("\r\n\r\n", StringComparison.Ordinal))
            header += input.ReadByte() is var next and >= 0 ? (char)next : throw new EndOfStreamException($"The output ended. {header}");
        if (!header.StartsWith(name, StringComparison.Ordinal))
            throw new InvalidDataException($"The output is not the protocol: {header}");
        var body = new byte[int.Parse(header.AsSpan(name.Length).TrimEnd())];
        input.ReadExactly(body);
        return JsonNode.Parse(body, documentOptions: new() { MaxDepth = 512 });
    }
}
