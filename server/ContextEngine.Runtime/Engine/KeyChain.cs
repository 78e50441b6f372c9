using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Engine;

/// <summary>Why a key is on the chain.</summary>
internal enum Visit : byte
{
    /// <summary>The caller requested the key, or a placeholder refers to it.</summary>
    Get,

    /// <summary>The key is a child of a collection. It does not count toward the chain length limit.</summary>
    Child,

    /// <summary>A <c>set</c>, <c>delete</c> or <c>exists</c> is rendering the key's store key. Its value is not being resolved, so it cannot form a cycle.</summary>
    StoreKey,
}

/// <summary>The keys being resolved, from the requested key to the current one. It is an immutable list.</summary>
internal sealed class KeyChain
{
    public static readonly KeyChain Empty = new(null, null, Visit.Child);

    private readonly KeyChain? _previous;
    private readonly int _length;
    private readonly int _counted;

    private KeyChain(KeyChain? previous, Key? key, Visit visit)
    {
        (_previous, Current, Visit) = (previous, key, visit);
        if (previous is not null)
            (_length, _counted) = (previous._length + 1, previous._counted + (visit == Visit.Get ? 1 : 0));
    }

    public Key? Current { get; }

    public Visit Visit { get; }

    public int DepthOf(Key key) => Current == key ? _length - 1 : _length;

    /// <summary>Throws if entering the key would form a cycle or exceed the chain length limit.</summary>
    public void ThrowIfCannotEnter(Key key, Visit visit, Placeholder? via)
    {
        for (var link = this; link is not null; link = link._previous)
        {
            if (link.Current == key && link.Visit != Visit.StoreKey)
                throw RecursionError(
                    $"`{key.Path}` depends on itself.",
                    "Set one of the keys in the cycle first, or stop inheriting the block that causes the cycle."
                );
        }
        if (visit == Visit.Get && _counted >= Limits.MaxChainLength)
            throw RecursionError($"The dependency chain is longer than {Limits.MaxChainLength} keys.", "Shorten the chain.");

        StateException RecursionError(string reason, string help) =>
            CreateException(
                new(StateErrorKind.RecursionLimitExceeded, null, reason, help, via is null ? ManifestSpan.Of(key) : ManifestSpan.Of(via)),
                key.Path
            );
    }

    public KeyChain Append(Key key, Visit visit) => new(this, key, visit);

    /// <summary>Creates the exception for an error, with this chain.</summary>
    /// <param name="error">The error.</param>
    /// <param name="next">The path of the key that failed, if that key is not on the chain.</param>
    public StateException CreateException(ErrorInfo error, string? next = null)
    {
        var paths = new string[_length];
        for (var link = this; link._previous is not null; link = link._previous)
            paths[link._length - 1] = link.Current!.Path;
        return new(error, next is null ? paths : [.. paths, next]);
    }
}
