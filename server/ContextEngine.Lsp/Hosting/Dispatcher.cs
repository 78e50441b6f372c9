using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.JsonRpc;
using OmniSharp.Extensions.JsonRpc.Client;
using OmniSharp.Extensions.JsonRpc.Server;
using OmniSharp.Extensions.LanguageServer.Server;

namespace ContextEngine.Lsp.Hosting;

/// <summary>
/// Starts messages in the order of arrival and runs them concurrently. It bypasses OmniSharp's scheduler, which cannot be replaced.
/// In that scheduler a request either blocks edits or is cancelled by them, and a close can run before its open.
/// </summary>
internal sealed class Dispatcher(LanguageServer server, Routes routes, ILogger log)
{
    private readonly IOutputHandler _output = server.Services.GetRequiredService<IOutputHandler>();
    private readonly IRequestRouter<IHandlerDescriptor?> _lifecycle = server.Services.GetRequiredService<
        IRequestRouter<IHandlerDescriptor?>
    >();
    private readonly ConcurrentDictionary<object, CancellationTokenSource> _running = new();

    /// <summary>Passes a request to OmniSharp's own handler, and sends the response.</summary>
    public async Task RouteLifecycleAsync(Request request) =>
        _output.Send((await _lifecycle.RouteRequest(_lifecycle.GetDescriptors(request), request, CancellationToken.None)).Value);

    public void SendError(object? id, int code, string message) =>
        _output.Send(
            new JObject
            {
                ["jsonrpc"] = "2.0",
                ["id"] = new JValue(id),
                ["error"] = new JObject { ["code"] = code, ["message"] = message },
            }
        );

    public async Task HandleRequestAsync(Request request)
    {
        if (routes.Find(request.Method) is not { } handler)
        {
            SendError(request.Id, ErrorCodes.MethodNotSupported, $"Context Engine does not support {request.Method}.");
            return;
        }

        // Never disposed: it owns no timer, and a late cancellation must find it usable.
        var cancellation = _running[request.Id] = new();
        try
        {
            _output.Send(new OutgoingResponse(request.Id, await handler(request.Params ?? new JObject(), cancellation.Token), request));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            SendError(request.Id, ErrorCodes.RequestCancelled, "The request was cancelled.");
        }
        catch (RequestFailedException rejection)
        {
            SendError(request.Id, rejection.Code, rejection.Message);
        }
        catch (Exception error)
        {
            log.Failed(request.Method, error);
            SendError(
                request.Id,
                ErrorCodes.InternalError,
                $"An internal error occurred in {request.Method}. See the Context Engine log for details."
            );
        }
        finally
        {
            _running.TryRemove(request.Id, out _);
        }
    }

    public async Task HandleNotificationAsync(Notification notification)
    {
        try
        {
            if (notification.Method == "$/cancelRequest")
                Cancel(notification.Params.At("id"));
            else if (routes.Find(notification.Method) is { } handler)
                await handler(notification.Params ?? new JObject(), CancellationToken.None);
        }
        catch (RequestFailedException rejection)
        {
            log.Ignored(notification.Method, rejection.Message);
        }
        catch (Exception error)
        {
            log.Failed(notification.Method, error);
        }
    }

    /// <summary>Completes the pending server request that a response belongs to.</summary>
    public void Complete(ResponseBase response)
    {
        if (response.Id is not long id || !((IResponseRouter)server).TryGetRequest(id, out _, out var pending))
            return;
        if (response is ServerResponse answer)
            pending.TrySetResult(answer.Result ?? JValue.CreateNull());
        else
            pending.TrySetException(new RequestFailedException("The client responded with an error."));
    }

    private void Cancel(JToken? id)
    {
        if (id is JValue { Value: { } key } && _running.TryGetValue(key, out var cancellation))
            cancellation.Cancel();
    }
}
