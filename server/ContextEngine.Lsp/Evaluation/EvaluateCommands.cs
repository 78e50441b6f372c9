using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using ContextEngine.Lsp.Features;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Evaluation;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Evaluation;

/// <summary>
/// Handles the evaluate and cancel commands. Only they and a schema pull make the server contact a store. An evaluation runs in the background,
/// so edits neither wait for it nor cancel it.
/// </summary>
internal sealed class EvaluateCommands(Session session) : IDisposable
{
    public const string Evaluate = "contextEngine.server.evaluate",
        Cancel = "contextEngine.server.cancel";

    private const int MaxShownValueLength = 500;

    private readonly Lazy<Evaluator> _evaluator = new(() => new());
    private readonly ConcurrentDictionary<CancellationTokenSource, JToken> _running = new();

    public void Register(Routes routes)
    {
        routes.Declare(capabilities =>
            capabilities.ExecuteCommandProvider = new() { Commands = new(Evaluate, Cancel, CodeActionReply.ApplyEdit) }
        );
        routes.Notification(WorkspaceNames.ExecuteCommand, Execute);
        PullSchemaRequest.Register(routes, session);
        TestRequests.Register(routes, () => _evaluator.Value);
    }

    public void Dispose()
    {
        if (_evaluator.IsValueCreated)
            _evaluator.Value.Dispose();
    }

    private void Execute(JToken json)
    {
        var command = json.TextAt("command");
        var argument = json.ListAt("arguments").First;
        if (command == Cancel)
            CancelAll(argument);
        else if (command == CodeActionReply.ApplyEdit)
            CodeActionReply.Apply(session, argument);
        else if (command != Evaluate)
            throw new RequestFailedException($"Unknown command {command}.", RequestFailedException.InvalidParams);
        else if (argument is JObject)
            Start(argument);
        else
            throw new RequestFailedException($"{Evaluate} takes one object with a uri and a key.", RequestFailedException.InvalidParams);
    }

    private void CancelAll(JToken? id)
    {
        foreach (var (cancellation, itsId) in _running)
        {
            if (JToken.DeepEquals(id, itsId))
                _ = cancellation.CancelAsync();
        }
    }

    private void Start(JToken arguments)
    {
        var id = arguments.At("id");
        var snapshot = session.Workspace.Update();
        var cancellation = new CancellationTokenSource();
        if (id is not null)
            _running[cancellation] = id;
        session.InBackground("Evaluating", async () =>
        {
            var result = await EvaluateAsync(arguments, snapshot, cancellation.Token);
            _running.TryRemove(cancellation, out _);
            if (id is null)
                Show(result);
            else
                session.Connection.Notify("contextEngine/evaluated", new JObject { ["id"] = id, ["result"] = JsonOf(result) });
        });
    }

    /// <summary>Evaluates a key. Every error is returned as a result, because the client is waiting for one.</summary>
    private async Task<EvaluationResult> EvaluateAsync(JToken arguments, Snapshot snapshot, CancellationToken cancellation)
    {
        var key = arguments.TextAt("key") ?? "";
        try
        {
            if (!session.Client.IsTrusted)
                return EvaluationResult.Rejected(
                    key,
                    "Untrusted",
                    "This workspace is not trusted.",
                    "Trust the workspace to let its manifests access your stores."
                );
            var (request, options) = EvaluateArguments.Read(arguments);
            var set = await SetOfAsync(arguments.RequiredTextAt("uri"), snapshot, cancellation);
            return await _evaluator.Value.EvaluateAsync(set, request, options, cancellation);
        }
        catch (RequestFailedException invalid)
        {
            return EvaluationResult.Rejected(key, EvaluationError.BadRequest, invalid.Message);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return EvaluationResult.Rejected(key, EvaluationError.Cancelled, "The evaluation was cancelled.");
        }
        catch (Exception error)
        {
            session.Log.Failed("Evaluating", error);
            return EvaluationResult.Rejected(
                key,
                "InternalError",
                "An internal error occurred in Context Engine.",
                "See its log for details."
            );
        }
    }

    private async Task<WorkspaceSet> SetOfAsync(string uri, Snapshot snapshot, CancellationToken cancellation)
    {
        var path = session.Documents.PathOf(uri);
        if (snapshot.FileAt(path) is { } file)
            return file.Set;
        await session.Indexer.WaitAsync(cancellation);
        return session.Workspace.Update().FileAt(path)?.Set
            ?? throw new RequestFailedException($"{Path.GetFileName(path)} is not a manifest of this workspace.");
    }

    private void Show(EvaluationResult result)
    {
        if (result.Trace.FirstOrDefault(step => step.Action == TraceActions.Warning) is { Message: { } warning })
            session.Connection.Show(MessageType.Warning, warning);
        if (result.Error is { } error)
            session.Connection.Show(MessageType.Error, error.Message);
        else if (result.Value?.ToString() is not { } value)
            session.Connection.Show(MessageType.Info, $"{result.Key} has no value.");
        else
            session.Connection.Show(MessageType.Info, $"{result.Key} = {Phrases.Shorten(value, MaxShownValueLength)}");
    }

    private JRaw JsonOf(EvaluationResult result)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            EvaluationJson.Write(writer, result, path => (Path.GetFileName(path), session.Documents.UriOf(path)));
        }
        return new(Encoding.UTF8.GetString(bytes.WrittenSpan));
    }
}
