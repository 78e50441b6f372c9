using System.Diagnostics;
using System.Globalization;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime.Tracing;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Runtime.Calls;

/// <summary>Does the work of a call. It gives what was read or written, or null for nothing.</summary>
internal delegate ValueTask<Value?> Fetch(CancellationToken token);

/// <summary>The one way out to the clients. Each call gets a timeout, a step, a span, and a failure in place of any exception.</summary>
internal sealed class ClientCalls(StateClients clients, StateOptions options, Tracer tracer, Masker masker)
{
    public StateClients Clients => clients;

    public CancellationToken Cancellation { get; set; }

    public bool IsConfigured(ClientKind client) =>
        client switch
        {
            ClientKind.InMemory => clients.InMemory is not null,
            ClientKind.Kvs => clients.Kvs is not null,
            ClientKind.File => clients.File is not null,
            ClientKind.Http => clients.Http is not null,
            ClientKind.Db => clients.Db is not null,
            ClientKind.Env => clients.Env is not null,
            _ => false,
        };

    public ValueTask<Fetched> RunAsync(Call call, Fetch fetch) =>
        tracer.IsHeard || Telemetry.IsHeard ? ReportAsync(call, fetch) : WithTimeoutAsync(call, fetch);

    private async ValueTask<Fetched> ReportAsync(Call call, Fetch fetch)
    {
        using var activity = Telemetry.Start(call.Action, call.Key.Path, call.Client);
        var step = tracer.Begin(call.Action, call.Key, Place.Of(call.Block));
        var (result, outcome) = (default(Fetched), TraceOutcomes.Error);
        try
        {
            result = await WithTimeoutAsync(call, fetch).ConfigureAwait(false);
            outcome = OutcomeOf(call, result);
            return result;
        }
        finally
        {
            if (step is not null)
                Record(step, call, result, outcome);
            activity
                ?.SetTag("context_engine.outcome", outcome)
                .SetStatus(outcome == TraceOutcomes.Error ? ActivityStatusCode.Error : default);
            if (options.Logger is { } logger && logger.IsEnabled(LogLevel.Debug))
            {
                var target = masker.Show(call.Target).Text;
                Telemetry.Called(logger, call.Key.Path, call.Action, call.Client, target, outcome);
            }
        }
    }

    /// <summary>The call's target and parameters for a message, masked.</summary>
    public string Describe(Call call) =>
        $"`{Shorten(masker.Show(call.Target).Text!)}`"
        + (call.Parameters is [_, ..] parameters ? $" with {Shorten(string.Join(", ", parameters.Select(masker.Show)))}" : "");

    /// <param name="block">The block that failed.</param>
    /// <param name="what">The first sentence: what could not be done.</param>
    /// <param name="error">What the client, or a guard, threw. It is not kept, since it may quote a secret.</param>
    public Failure FailureOf(Block block, string what, Exception error)
    {
        var known = error as ClientException;
        var failure = Failure.Of(
            block,
            known?.Failure switch
            {
                ClientFailure.NotConfigured => StateErrorCause.ClientNotConfigured,
                ClientFailure.BadData => block.Kind == BlockKind.Load ? StateErrorCause.ParseError : StateErrorCause.SerializeError,
                _ => StateErrorCause.ClientError,
            },
            $"{what} {masker.Scrub(error.Message)}",
            known?.Help is { } help ? masker.Scrub(help) : null
        );
        return known?.Failure == ClientFailure.TooLarge ? failure with { Kind = StateErrorKind.LimitExceeded, Cause = null } : failure;
    }

    private static string Shorten(string text) => Phrases.Shorten(text, 300);

    private async ValueTask<Fetched> WithTimeoutAsync(Call call, Fetch fetch)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        deadline.CancelAfter(options.Timeout);
        try
        {
            // Waiting on the token too bounds an application's own client that pays no heed to it.
            var pending = fetch(deadline.Token);
            var value = pending.IsCompleted
                ? await pending.ConfigureAwait(false)
                : await pending.AsTask().WaitAsync(deadline.Token).ConfigureAwait(false);
            return Failure.OverLimit(value, Place.Of(call.Block)) is { } over ? Fetched.Failed(over) : new(value);
        }
        catch (Exception error)
        {
            Cancellation.ThrowIfCancellationRequested();
            var verb = call.Action switch
            {
                TraceActions.StoreWrite => "write",
                TraceActions.StoreDelete => "delete",
                _ => "read",
            };
            return Fetched.Failed(
                FailureOf(
                    call.Block,
                    $"{call.Client} could not {verb} {Describe(call)}.",
                    deadline.IsCancellationRequested ? TimedOut() : error
                )
            );
        }
    }

    private ClientException TimedOut() =>
        new(
            ClientFailure.Failed,
            string.Create(CultureInfo.InvariantCulture, $"It timed out after {options.Timeout.TotalSeconds:0.###} s."),
            "Check that the server is up and can be reached, or allow more time (`timeoutSeconds` in a profile)."
        );

    private string OutcomeOf(Call call, Fetched result) =>
        result.Failure is not null ? TraceOutcomes.Error
        : result.Value is null ? TraceOutcomes.Miss
        : call.Action is TraceActions.StoreRead or TraceActions.Load ? TraceOutcomes.Hit
        : options.DryRun && Vocabulary.ClientOf(call.Block.Client)!.IsShared ? TraceOutcomes.DryRun
        : TraceOutcomes.Done;

    private void Record(Step step, Call call, Fetched result, string outcome)
    {
        var owner = call.Action == TraceActions.Load ? call.Block.Owner : call.Key.Record!.Owner;
        (step.Client, step.Target, step.Parameters) = (call.Client, call.Target, call.Parameters);
        step.Message = result.Failure?.Reason
            ?? (call.Ttl is { } ttl ? string.Create(CultureInfo.InvariantCulture, $"TTL {ttl.TotalSeconds} s") : null);
        step.End(outcome, result.Value is null || call.Action == TraceActions.StoreDelete ? null : masker.Mark(result.Value, owner));
    }
}
