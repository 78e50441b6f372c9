namespace ContextEngine.Runtime.Engine;

/// <summary>One placeholder or child of a <see cref="Fork"/>, and its position in the order of serial evaluation.</summary>
/// <param name="parent">The branch that forked.</param>
/// <param name="number">Ascends among the branches of one parent.</param>
/// <param name="earlier">The tasks of the fork's earlier branches, from the first that was unfinished when this one started.</param>
internal sealed class Branch(Branch? parent, int number, ArraySegment<Task<Value?>> earlier)
{
    private readonly Branch? _parent = parent;
    private readonly int _number = number;
    private readonly ArraySegment<Task<Value?>> _earlier = earlier;
    private readonly int _level = parent is null ? 0 : parent._level + 1;

    /// <summary>Whether the branch started before serial evaluation would have reached it.</summary>
    public bool IsAhead { get; } = earlier.Count > 0 || parent is { IsAhead: true };

    /// <summary>Whether serial evaluation finishes this branch before it starts the other. False if one contains the other.</summary>
    public bool Precedes(Branch other)
    {
        var own = this;
        while (own._level > other._level)
            own = own._parent!;
        while (other._level > own._level)
            other = other._parent!;
        while (own._parent != other._parent)
            (own, other) = (own._parent!, other._parent!);
        return own._number < other._number;
    }

    /// <summary>Whether the other branch is this one, or was forked inside it.</summary>
    public bool Contains(Branch other)
    {
        while (other._level > _level)
            other = other._parent!;
        return other == this;
    }

    /// <summary>Completes when every branch that precedes this one has finished or failed.</summary>
    public async ValueTask WaitForEarlierAsync()
    {
        for (var branch = this; branch is { IsAhead: true }; branch = branch._parent)
        {
            for (var i = 0; i < branch._earlier.Count; i++)
                await ((Task)branch._earlier[i]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
