using ContextEngine.Lsp.Hosting;
using ContextEngine.Lsp.Transport;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.JsonRpc;
using OmniSharp.Extensions.JsonRpc.Server;
using OmniSharp.Extensions.LanguageServer.Server;

namespace ContextEngine.Lsp;

/// <summary>Runs the language server's message loop, from the first message to the exit status.</summary>
internal sealed class ServerHost
{
    /// <summary>How long to wait for running requests at shutdown.</summary>
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

    private readonly Session _session;
    private readonly LanguageServer _server;
    private readonly Dispatcher _dispatcher;
    private readonly Receiver _receiver = new();
    private readonly List<Task> _pending = [];
    private Stage _stage;

    private ServerHost(Session session, LanguageServer server)
    {
        _session = session;
        _server = server;
        _dispatcher = new(server, session.Routes, session.Log);
    }

    private enum Stage
    {
        Waiting,
        Serving,
        ShutDown,
        Exited,
    }

    /// <summary>Serves one client. Returns 0 after <c>shutdown</c>, and 1 if the client disconnected without it.</summary>
    /// <exception cref="InvalidDataException">The input is not an LSP stream.</exception>
    public static int Run(Stream input, Stream output, Action<Routes> features)
    {
        using var session = new Session(features);
        var serving = Task.Factory.StartNew(
            () => Serve(session, new(new BufferedStream(input)), output),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return Task.WaitAny(serving, session.ClientExited) == 0 ? serving.GetAwaiter().GetResult() : 1;
    }

    private static int Serve(Session session, MessageReader reader, Stream output)
    {
        // OmniSharp is slow to start. Meanwhile, read the first message and start indexing its folders.
        var first = Task.Run(() => Peek(session, reader));
        var host = new ServerHost(session, OmniSharpServer.Create(output, session.Routes));
        var wasShutDown = false;
        for (var isOpen = host.Handle(first.GetAwaiter().GetResult); isOpen; isOpen = host.Handle(reader.Read))
        {
            wasShutDown = host._stage == Stage.ShutDown;
        }
        Task.WaitAll([.. host._pending], ShutdownTimeout);
        return wasShutDown ? 0 : 1;
    }

    private static JToken? Peek(Session session, MessageReader reader)
    {
        var message = reader.Read();
        if (message.TextAt("method") == "initialize")
            session.Start(message.At("params"));
        return message;
    }

    private bool Handle(Func<JToken?> read)
    {
        try
        {
            if (read() is not { } message)
                return false;
            foreach (var item in _receiver.GetRequests(message).results)
                Handle(item);
            _session.Heap.Postpone();
        }
        catch (Exception error) when (error is JsonException or InvalidCastException or OverflowException or ArgumentException)
        {
            _dispatcher.SendError(null, ErrorCodes.ParseError, $"The message is not valid JSON-RPC: {error.Message}");
        }
        return _stage != Stage.Exited;
    }

    private void Handle(Renor item)
    {
        if (item.Request is { } request)
            Handle(request);
        else if (item.Response is { } response)
            _dispatcher.Complete(response);
        else if (item.Error is { } error)
            _dispatcher.SendError(error.Id, ErrorCodes.InvalidRequest, "The message is not valid JSON-RPC.");
        else if (item.Notification?.Method == "exit")
            _stage = Stage.Exited;
        else if (_stage == Stage.Serving)
            Track(_dispatcher.HandleNotificationAsync(item.Notification!));
    }

    private void Handle(Request request)
    {
        switch (_stage, request.Method)
        {
            case (Stage.Waiting, "initialize"):
                _session.Start(request.Params);
                _dispatcher.RouteLifecycleAsync(OmniSharpServer.WithoutCapabilities(request)).GetAwaiter().GetResult();
                _session.Connection.Open(_server);
                _stage = Stage.Serving;
                break;
            case (Stage.Waiting, _):
                _dispatcher.SendError(request.Id, ErrorCodes.ServerNotInitialized, "The server is not initialized. Send initialize first.");
                break;
            case (Stage.Serving, "shutdown"):
                Task.WaitAll([.. _pending], ShutdownTimeout);
                _dispatcher.RouteLifecycleAsync(new(request.Id, request.Method, null)).GetAwaiter().GetResult();
                _stage = Stage.ShutDown;
                break;
            case (Stage.Serving, not "initialize"):
                Track(_dispatcher.HandleRequestAsync(request));
                break;
            default:
                var state = _stage == Stage.Serving ? "is already initialized" : "has shut down";
                _dispatcher.SendError(request.Id, ErrorCodes.InvalidRequest, $"The server {state}, so it cannot handle {request.Method}.");
                break;
        }
    }

    private void Track(Task handling)
    {
        _pending.RemoveAll(static task => task.IsCompleted);
        if (!handling.IsCompleted)
            _pending.Add(handling);
    }
}
