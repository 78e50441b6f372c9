using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Tracing;

/// <summary>
/// A node of an operation's trace. Work that several branches share has one node, which each of them refers to. It is listed at the
/// first reference in declaration order, so the trace does not depend on which branch was quickest.
/// </summary>
internal sealed class TraceNode(Key? key = null, int depth = 0)
{
    private readonly List<TraceNode> _children = [];
    private readonly int _depth = depth;
    private bool _isListed;
    private bool _isHidden;

    /// <summary>The node's step. For a reference, it is listed only if <see cref="Target"/> has already been.</summary>
    public PendingTraceStep? Step { get; set; }

    /// <summary>The shared node that this one refers to.</summary>
    public TraceNode? Target { get; set; }

    /// <summary>Creates a node for shared work on the context's key. Returns null if tracing is off.</summary>
    public static TraceNode? SharedBy(Context context) =>
        context.Trace is null ? null : new(context.Key, context.Chain.DepthOf(context.Key));

    public TraceNode Add(TraceNode child)
    {
        lock (_children)
            _children.Add(child);
        return child;
    }

    /// <summary>The last step with this action that was added directly to this node.</summary>
    public PendingTraceStep? LastStep(string action)
    {
        lock (_children)
            return _children.FindLast(child => child.Step?.Action == action)?.Step;
    }

    public TraceNode AddGroup() => Add(new());

    public TraceNode AddReference(Context context, TraceNode? target) =>
        Add(new(context.Key, context.Chain.DepthOf(context.Key)) { Target = target });

    /// <summary>Leaves out the steps of a branch that serial evaluation would not have reached.</summary>
    public void Hide() => _isHidden = true;

    public void Clear()
    {
        lock (_children)
            _children.Clear();
    }

    /// <summary>Lists the steps under this node, depth first.</summary>
    public void CollectSteps(List<(PendingTraceStep Step, Key Key, int Depth)> steps) => Collect(steps, 0, (null, -1));

    // A shared node's own steps take the key and the depth of the reference at which it is listed.
    private void Collect(List<(PendingTraceStep, Key, int)> steps, int shift, (Key? Key, int Depth) reference)
    {
        if (_isHidden)
            return;
        var (shownKey, shownDepth) = _depth + shift == reference.Depth ? reference : (key, _depth + shift);
        if (Target is { _isListed: false } target)
        {
            target._isListed = true;
            target.Collect(steps, shownDepth - target._depth, (shownKey, shownDepth));
            return;
        }
        if (Step is { } step)
            steps.Add((step, shownKey!, shownDepth));
        TraceNode[] children;
        lock (_children)
            children = [.. _children];
        foreach (var child in children)
            child.Collect(steps, shift, reference);
    }
}
