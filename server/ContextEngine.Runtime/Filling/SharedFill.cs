using System.Diagnostics;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Filling;

/// <summary>
/// Everything that decides what a load returns and where it is written. The same block with equal placeholder values and the same
/// client has the same connection, query and headers, so tenants never share a load.
/// </summary>
/// <param name="Load">The load.</param>
/// <param name="Bindings">The values of its placeholders.</param>
/// <param name="Source">Its client, or the request if the client is scoped.</param>
/// <param name="Owner">The key that owns the record.</param>
/// <param name="Store">The record's endpoint.</param>
/// <param name="Options">The request's options. They decide what an error says and how long a call may take.</param>
internal sealed record FillIdentity(Block Load, Bindings Bindings, object Source, Key Owner, Endpoint Store, StateOptions Options)
{
    public bool Matches(FillIdentity other) =>
        (Load, Owner, Store.Ttl) == (other.Load, other.Owner, other.Store.Ttl)
        && ReferenceEquals(Source, other.Source)
        && (Options.RevealSecrets, Options.Timeout) == (other.Options.RevealSecrets, other.Options.Timeout)
        && Store.HasSameHeaders(other.Store)
        && Bindings.HasEqualValues(other.Bindings);
}

/// <summary>The outcome of a fill.</summary>
/// <param name="Load">The load's result. Null if the record was filled elsewhere, so that the load did not run.</param>
/// <param name="Record">The record that the store now has, if that is known.</param>
/// <param name="CurrentAt">The last <see cref="Stopwatch"/> timestamp at which no <c>set</c> or <c>delete</c> had outdated the result.</param>
internal sealed record FillResult(ClientResult? Load, Value? Record, long CurrentAt);

/// <summary>A load with its write-through, which the requests that miss the record wait for. The result is null if it was cancelled.</summary>
internal sealed class SharedFill(FillIdentity identity, Request starter, CancellationTokenSource? cancellation)
    : TaskCompletionSource<FillResult?>(TaskCreationOptions.RunContinuationsAsynchronously)
{
    private volatile bool _isVoid;

    public FillIdentity Identity => identity;

    public (ClientKind Client, string StoreKey) Record => identity.Store.Identity;

    public Request Starter => starter;

    public long StartedAt { get; } = Stopwatch.GetTimestamp();

    /// <summary>Cancelled when the last waiter has left. Null if the starter cannot leave.</summary>
    public CancellationTokenSource? Cancellation => cancellation;

    public int Waiters { get; set; } = 1;

    /// <summary>Whether this process has set or deleted the record since the fill started.</summary>
    public bool IsVoid
    {
        get => _isVoid;
        set => _isVoid = value;
    }
}
