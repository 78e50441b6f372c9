using ContextEngine.Lsp.Hosting;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol.Server.Capabilities;

namespace ContextEngine.Lsp;

/// <summary>The routing table of message handlers, and the server capabilities, which are the same for every client.</summary>
internal sealed class Routes(Session session)
{
    private readonly Dictionary<string, Func<JToken, CancellationToken, Task<JToken>>> _handlers = [];
    private readonly Dictionary<string, Func<RequestContext, JToken, object?>> _fallbacks = [];
    private readonly List<Action<ServerCapabilities>> _declarations = [];

    public IEnumerable<string> Methods => _handlers.Keys;

    public void Declare(Action<ServerCapabilities> capability) => _declarations.Add(capability);

    /// <summary>Registers a request that reads one snapshot, which includes all earlier edits. It runs concurrently with later messages.</summary>
    /// <param name="method">The LSP method name.</param>
    /// <param name="handler">Throws <see cref="RequestFailedException"/> to reject the request.</param>
    /// <param name="needsIndex">Whether the request covers the whole workspace, and so must wait for indexing.</param>
    public void Request<TParams, TResult>(string method, Func<RequestContext, TParams, TResult> handler, bool needsIndex = false) =>
        Answer(method, needsIndex, (context, json) => handler(context, ReadParams<TParams>(json)));

    /// <summary>Registers a second handler for a request, which is asked when the first returns null.</summary>
    public void Fallback<TParams>(string method, Func<RequestContext, TParams, object?> handler) =>
        _fallbacks.Add(method, (context, json) => handler(context, ReadParams<TParams>(json)));

    /// <summary>Registers a notification. Its handler blocks the next message, so it must be quick.</summary>
    public void Notification(string method, Action<JToken> handler) => Message(method, (json, _) =>
        {
            handler(json);
            return Task.FromResult<JToken>(JValue.CreateNull());
        });

    /// <summary>Registers a raw handler. Handlers start in message order, and the next message waits until this one first awaits.</summary>
    public void Message(string method, Func<JToken, CancellationToken, Task<JToken>> handler) => _handlers.Add(method, handler);

    public Func<JToken, CancellationToken, Task<JToken>>? Find(string method) => _handlers.GetValueOrDefault(method);

    public void DeclareAll(ServerCapabilities capabilities)
    {
        foreach (var declare in _declarations)
            declare(capabilities);
    }

    private static T ReadParams<T>(JToken json)
    {
        try
        {
            return ProtocolJson.Read<T>(json);
        }
        catch (JsonException error)
        {
            throw new RequestFailedException($"The parameters are not valid: {error.Message}", RequestFailedException.InvalidParams);
        }
    }

    private void Answer(string method, bool needsIndex, Func<RequestContext, JToken, object?> handler) =>
        Message(method, async (json, cancellation) =>
        {
            if (needsIndex)
                await session.Indexer.WaitAsync(cancellation);
            var context = new RequestContext(session, session.Workspace.Update(), cancellation);
            return await Task.Run(
                () => ProtocolJson.Write(handler(context, json) ?? _fallbacks.GetValueOrDefault(method)?.Invoke(context, json)),
                cancellation
            );
        });
}
