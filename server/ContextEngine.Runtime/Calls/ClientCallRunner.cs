using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Tracing;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Runtime.Calls;

/// <summary>Performs a client call. Returns the value that was read or written, or null if there was none.</summary>
internal delegate ValueTask<Value?> ClientOperation(CancellationToken token);

/// <summary>Runs every client call. Adds the timeout, the trace step and the span, and turns exceptions into error results.</summary>
internal sealed class ClientCallRunner(StateClients clients, StateOptions options, Tracer tracer, Masker masker)
{
    private static readonly TimeSpan CancellationGrace = TimeSpan.FromMilliseconds(20);

    public StateClients Clients => clients;

    public CallLimiter Limiter { get; } = new(options);

    // An alias needs no client.
    public bool IsConfigured(ClientKind client) => client == ClientKind.State || ClientOf(client) is not null;

    public object? ClientOf(ClientKind client) =>
        client switch
        {
            ClientKind.InMemory => clients.InMemory,
            ClientKind.Kvs => clients.Kvs,
            ClientKind.File => clients.File,
            ClientKind.Http => clients.Http,
            ClientKind.Db => clients.Db,
            ClientKind.Env => clients.Env,
            ClientKind.State or ClientKind.None or ClientKind.Unknown => null,
            _ => throw new UnreachableException($"Unknown client kind {client}."),
        };

    /// <summary>Adds the trace step of a call that another request made on behalf of this one.</summary>
    public static void TraceShared(Context context, ClientCall call, ClientResult result)
    {
        if (Tracer.Begin(context, call.Action, call.Key, ManifestSpan.Of(call.Block)) is not { } step)
            return;
        (step.Client, step.Target, step.Parameters) = (call.Client, call.Target, call.Parameters);
        step.Message = "A concurrent request ran the load.";
        var failure = result.Error?.Cause == StateErrorCause.NotFound ? TraceOutcomes.Miss : TraceOutcomes.Error;
        step.End(result.Value is null ? failure : TraceOutcomes.Hit, result.Value);
    }

    public ValueTask<ClientResult> RunAsync(Context context, ClientCall call, ClientOperation operation) =>
        RunAsync(context, call, operation, isTraced: tracer.IsEnabled || Telemetry.IsEnabled || Metrics.IsEnabled);

    /// <summary>Runs a call that only coordinates requests, and so is left out of traces, spans and metrics.</summary>
    public ValueTask<ClientResult> RunUntracedAsync(Context context, ClientCall call, ClientOperation operation) =>
        RunAsync(context, call, operation, isTraced: false);

    // One method, because each async method that waits for the client costs the call an allocation and a continuation.
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<ClientResult> RunAsync(Context context, ClientCall call, ClientOperation operation, bool isTraced)
    {
        var client = call.Block.Client;
        var isScoped = Limiter.IsScoped(client);
        // Only the caller can interrupt a scoped client. Otherwise the application could find its DbContext still in use.
        var cancellation = isScoped ? context.Operation.Cancellation : context.Cancellation;
        if (isScoped)
            operation = AfterLastScopedCall(operation);
        using var turn = await Limiter.EnterAsync(isScoped, context.Cancellation).ConfigureAwait(false);
        var observation = isTraced ? new Observation(context, call) : null;

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeoutOf(call));
        if (client == ClientKind.Http)
            CallDeadline.Start(TimeoutOf(call));
        Task<Value?>? running = null;
        ClientResult? result = null;
        try
        {
            // WaitAsync enforces the timeout even if an application's own client ignores the token.
            var pending = clients.Interceptor?.CallAsync(call, operation, deadline.Token) ?? operation(deadline.Token);
            var value =
                pending.IsCompleted || (clients.Interceptor is null && ClientOf(client) is ICancellableClient)
                    ? await pending.ConfigureAwait(false)
                    : await (running = pending.AsTask()).WaitAsync(deadline.Token).ConfigureAwait(false);
            result = ErrorInfo.OverLimit(value, ManifestSpan.Of(call.Block)) is { } limitError
                ? ClientResult.Failed(limitError)
                : new(value);
        }
        catch (Exception exception)
        {
            running?.IgnoreFailure();
            // The client learns of the cancellation after this method does. It may need to open its circuit before the next call.
            if (running is { IsCompleted: false })
                await ((Task)running)
                    .WaitAsync(CancellationGrace, CancellationToken.None)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            result = Failed(call, deadline.IsCancellationRequested ? TimedOut(TimeoutOf(call)) : exception);
        }
        finally
        {
            if (observation is not null)
                Report(observation, call, result);
        }
        return result.Value;
    }

    private ClientOperation AfterLastScopedCall(ClientOperation operation) =>
        async token =>
        {
            await Limiter.LastScopedCall.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            token.ThrowIfCancellationRequested();
            var call = operation(token).AsTask();
            Limiter.LastScopedCall = call;
            return await call.ConfigureAwait(false);
        };

    // The result is null if the call was cancelled.
    private void Report(Observation observation, ClientCall call, ClientResult? result)
    {
        using var activity = observation.Activity;
        var outcome = result is null ? TraceOutcomes.Error : OutcomeOf(call, result.Value);
        if (result is not null && call.Action == TraceActions.Load)
            Metrics.RecordLoad(call.Block, outcome, Stopwatch.GetElapsedTime(observation.StartedAt));
        else if (result is not null && call.Action == TraceActions.StoreRead)
            Metrics.RecordRead(call.Key.Record!, outcome);
        if (observation.Step is { } step)
            CompleteStep(step, call, result ?? default, outcome);
        activity?.SetTag("context_engine.outcome", outcome).SetStatus(outcome == TraceOutcomes.Error ? ActivityStatusCode.Error : default);
        if (options.Logger is { } logger && logger.IsEnabled(LogLevel.Debug))
        {
            var target = masker.Show(call.Target).Text;
            Telemetry.Called(logger, call.Key.Path, call.Action, call.Client, target, outcome);
        }
    }

    /// <summary>Formats the call's target and parameters for a message, with secrets masked.</summary>
    public string Describe(ClientCall call)
    {
        var target = $"`{Shorten(masker.Show(call.Target).Text!)}`";
        return call.Parameters is [_, ..] parameters
            ? $"{target} with parameters [{Shorten(string.Join(", ", parameters.Select(masker.Show)))}]"
            : target;
    }

    /// <summary>Converts an exception to an error whose message starts with the cause.</summary>
    /// <param name="block">The load or store that failed.</param>
    /// <param name="consequence">The sentence after the cause, which says what could not be done.</param>
    /// <param name="exception">What the client or a validation threw. It is not kept, because it may contain a secret.</param>
    public ErrorInfo ToError(Block block, string consequence, Exception exception)
    {
        var reason = ErrorInfo.JoinSentences(masker.Scrub(exception.Message), consequence);
        var clientException = exception as ClientException;
        var help = clientException?.Help is { } text ? masker.Scrub(text) : null;
        return clientException?.Failure switch
        {
            ClientFailure.TooLarge => new(StateErrorKind.LimitExceeded, null, reason, help, ManifestSpan.Of(block)),
            ClientFailure.NotConfigured => ErrorInfo.Of(block, StateErrorCause.ClientNotConfigured, reason, help),
            ClientFailure.BadData when block.Kind == BlockKind.Load => ErrorInfo.Of(block, StateErrorCause.ParseError, reason, help),
            ClientFailure.BadData => ErrorInfo.Of(block, StateErrorCause.SerializeError, reason, help),
            // ClientError is defined as every other exception from a client.
            _ => ErrorInfo.Of(block, StateErrorCause.ClientError, reason, help),
        };
    }

    private static string Shorten(string text) => Phrases.Shorten(text, 300);

    private TimeSpan TimeoutOf(ClientCall call) =>
        call.Block.Kind == BlockKind.Store ? options.TimeoutOfStore(call.Block.Client) : options.Timeout;

    private ClientResult Failed(ClientCall call, Exception exception)
    {
        var verb = call.Action switch
        {
            TraceActions.StoreWrite => "write",
            TraceActions.StoreDelete => "delete",
            TraceActions.StoreRead or TraceActions.Load => "read",
            _ => throw new UnreachableException($"`{call.Action}` is not a client call."),
        };
        return ClientResult.Failed(ToError(call.Block, $"{call.Client} could not {verb} {Describe(call)}.", exception));
    }

    private static ClientException TimedOut(TimeSpan timeout) =>
        new(
            ClientFailure.Failed,
            string.Create(CultureInfo.InvariantCulture, $"The call timed out after {timeout.TotalSeconds:0.###} s."),
            "Check that the server is running and reachable, or increase the timeout (`timeoutSeconds` in a profile)."
        );

    private string OutcomeOf(ClientCall call, ClientResult result)
    {
        if (result.Error is not null)
            return TraceOutcomes.Error;
        if (result.Value is null)
            return TraceOutcomes.Miss;
        if (call.Action is TraceActions.StoreRead or TraceActions.Load)
            return TraceOutcomes.Hit;
        return options.DryRun && Vocabulary.ClientOf(call.Block.Client)!.IsShared ? TraceOutcomes.DryRun : TraceOutcomes.Done;
    }

    private void CompleteStep(PendingTraceStep step, ClientCall call, ClientResult result, string outcome)
    {
        var owner = call.Action == TraceActions.Load ? call.Block.Owner : call.Key.Record!.Owner;
        (step.Client, step.Target, step.Parameters) = (call.Client, call.Target, call.Parameters);
        step.Message = result.Error?.Reason
            ?? (call.Ttl is { } ttl ? string.Create(CultureInfo.InvariantCulture, $"TTL {ttl.TotalSeconds} s") : null);
        if (call.Block.IsMany && result.Value is { } list)
            step.Message = Phrases.Count(list.Items.Count, call.Query is null ? "element" : "row");
        step.End(outcome, result.Value is null || call.Action == TraceActions.StoreDelete ? null : masker.Mark(result.Value, owner));
    }

    /// <summary>The span, the trace step and the start time of a running call.</summary>
    private sealed class Observation(Context context, ClientCall call)
    {
        public Activity? Activity { get; } = Telemetry.Start(call.Action, call.Key.Path, call.Client);

        public PendingTraceStep? Step { get; } = Tracer.Begin(context, call.Action, call.Key, ManifestSpan.Of(call.Block));

        public long StartedAt { get; } = Stopwatch.GetTimestamp();
    }
}
