using ContextEngine.Lsp.Hosting;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol.Server.Capabilities;

namespace ContextEngine.Lsp;

/// <summary>The methods that the server answers, and the capabilities that it declares to every client alike.</summary>
internal sealed class Routes(Session session)
{
    private readonly Dictionary<string, Func<JToken, CancellationToken, Task<JToken>>> _handlers = [];
    private readonly List<Action<ServerCapabilities>> _declarations = [];

    public void Declare(Action<ServerCapabilities> capability) => _declarations.Add(capability);

    /// <summary>A request that reads one snapshot, which holds every edit sent before it. It runs beside later edits and requests.</summary>
    /// <param name="method">The protocol's name for it.</param>
    /// <param name="handler">Throws <see cref="RequestFailedException"/> to refuse.</param>
    /// <param name="needsIndex">Whether it is about the whole workspace, and so waits until all folders have been read.</param>
    public void Request<TParams, TResult>(string method, Func<RequestContext, TParams, TResult> handler, bool needsIndex = false) =>
        Answer(method, needsIndex, (context, json) => handler(context, ReadParams<TParams>(json)));

    /// <summary>A notification. Its handler runs in the order of the messages and holds up the next, so it only takes note.</summary>
    public void Notification(string method, Action<JToken> handler) => Message(method, (json, _) =>
        {
            handler(json);
            return Task.FromResult<JToken>(JValue.CreateNull());
        });

    /// <summary>Any message. The handler starts in the order of the messages, and the next one waits for its first await.</summary>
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
            return await Task.Run(() => ProtocolJson.Write(handler(context, json)), cancellation);
        });
}
