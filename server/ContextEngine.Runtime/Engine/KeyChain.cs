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

/// <summary>The stack of keys being resolved, from the requested key to the current one.</summary>
internal sealed class KeyChain
{
    private readonly List<(Key Key, Visit Visit)> _links = [];
    private int _counted;

    public Key? Current => _links.Count == 0 ? null : _links[^1].Key;

    public int DepthOf(Key key) => Current == key ? _links.Count - 1 : _links.Count;

    /// <summary>Throws if entering the key would form a cycle or exceed the chain length limit.</summary>
    public void ThrowIfCannotEnter(Key key, Visit visit, Placeholder? via)
    {
        foreach (var link in _links)
        {
            if (link.Key == key && link.Visit != Visit.StoreKey)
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

    public Link Enter(Key key, Visit visit)
    {
        _links.Add((key, visit));
        if (visit == Visit.Get)
            _counted++;
        return new(this);
    }

    /// <summary>Creates the exception for an error, with the current chain.</summary>
    /// <param name="error">The error.</param>
    /// <param name="next">The path of the key that failed, if that key is not on the chain.</param>
    public StateException CreateException(ErrorInfo error, string? next = null)
    {
        var paths = _links.Select(link => link.Key.Path);
        return new(error, [.. next is null ? paths : paths.Append(next)]);
    }

    /// <summary>Removes the last key from the chain when disposed.</summary>
    public readonly struct Link(KeyChain chain) : IDisposable
    {
        public void Dispose()
        {
            if (chain._links[^1].Visit == Visit.Get)
                chain._counted--;
            chain._links.RemoveAt(chain._links.Count - 1);
        }
    }
}
