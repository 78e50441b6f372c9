using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Where in an operation the engine is. It is immutable and passed down the calls, so concurrent branches cannot disturb each other.</summary>
/// <param name="Operation">The <c>get</c>, <c>set</c>, <c>delete</c> or <c>exists</c> that is running.</param>
/// <param name="Trace">The node that new trace steps are added to. Null if tracing is off.</param>
/// <param name="Cancellation">Cancelled with the operation, and for a branch that runs ahead also when the operation has failed.</param>
internal sealed record Context(Operation Operation, TraceNode? Trace, CancellationToken Cancellation)
{
    public KeyChain Chain { get; init; } = KeyChain.Empty;

    /// <summary>The innermost branch of a <see cref="Fork"/>. Null if nothing else in the operation can be running.</summary>
    public Branch? Branch { get; init; }

    /// <summary>The key that is being resolved.</summary>
    public Key Key => Chain.Current!;

    public Context Enter(Key key, Visit visit) => this with { Chain = Chain.Append(key, visit) };

    /// <summary>A context whose trace steps go to another node.</summary>
    public Context Under(TraceNode? trace) => trace == Trace ? this : this with { Trace = trace };

    /// <inheritdoc cref="KeyChain.CreateException"/>
    public StateException Fail(ErrorInfo error, string? next = null) => Chain.CreateException(error, next);
}
