using Microsoft.Extensions.Logging;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.JsonRpc;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Sends notifications and requests to the client. Messages sent before the handshake completes are queued.</summary>
internal sealed class ClientConnection
{
    private readonly Lock _lock = new();
    private readonly List<(string Method, JToken Params)> _waiting = [];
    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile IResponseRouter? _router;

    /// <summary>Completes when the handshake does.</summary>
    public Task Opened => _opened.Task;

    public void Open(IResponseRouter router)
    {
        lock (_lock)
        {
            foreach (var (method, parameters) in _waiting)
                router.SendNotification(method, parameters);
            _waiting.Clear();
            _router = router;
        }
        _opened.TrySetResult();
    }

    public void Notify(string method, JToken parameters)
    {
        lock (_lock)
        {
            if (_router is null)
            {
                _waiting.Add((method, parameters));
                return;
            }
        }
        _router.SendNotification(method, parameters);
    }

    public void Show(MessageType type, string message) => Notify("window/showMessage", Message(type, message));

    public void Log(LogLevel level, string message) => Notify("window/logMessage", Message(TypeOf(level), message));

    /// <summary>Sends a request, and returns the client's result, or null if it responds with an error.</summary>
    public async Task<JToken?> SendRequestAsync(string method, JToken? parameters = null)
    {
        await _opened.Task;
        try
        {
            return await _router!.SendRequest(method, parameters).Returning<JToken>(CancellationToken.None) ?? JValue.CreateNull();
        }
        catch (RequestFailedException)
        {
            return null;
        }
    }

    /// <summary>Dynamically registers for a notification, and returns whether the client accepted.</summary>
    public Task<bool> RegisterAsync(string method, JObject options) => RegisterAsync([Registration(method, method, options)]);

    /// <summary>Dynamically registers for messages about the documents that a selector matches.</summary>
    /// <param name="idSuffix">Tells these registrations from others for the same methods.</param>
    /// <param name="selector">The document selector.</param>
    /// <param name="methods">Each method with its other options.</param>
    public Task<bool> RegisterAsync(string idSuffix, JArray selector, (string Method, JObject Options)[] methods) =>
        RegisterAsync([
            .. methods.Select(each =>
                Registration($"{each.Method} {idSuffix}", each.Method, new(each.Options) { ["documentSelector"] = selector.DeepClone() })
            ),
        ]);

    private async Task<bool> RegisterAsync(JArray registrations) =>
        await SendRequestAsync("client/registerCapability", new JObject { ["registrations"] = registrations }) is not null;

    private static JObject Registration(string id, string method, JObject options) =>
        new()
        {
            ["id"] = id,
            ["method"] = method,
            ["registerOptions"] = options,
        };

    private static JObject Message(MessageType type, string message) => new() { ["type"] = (int)type, ["message"] = message };

    private static MessageType TypeOf(LogLevel level) =>
        level switch
        {
            >= LogLevel.Error => MessageType.Error,
            LogLevel.Warning => MessageType.Warning,
            LogLevel.Information => MessageType.Info,
            _ => MessageType.Log,
        };
}
