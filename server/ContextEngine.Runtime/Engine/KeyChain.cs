using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Engine;

/// <summary>Why a key is on the chain.</summary>
internal enum Visit : byte
{
    /// <summary>It was asked for, or a placeholder names it.</summary>
    Get,

    /// <summary>It is the child of a collection, which does not count toward the limit.</summary>
    Child,

    /// <summary>Another operation is finding its address. Its value is not being resolved, so it closes no cycle.</summary>
    Address,
}

/// <summary>The keys that are being resolved, from the one that was asked for to the current one.</summary>
internal sealed class KeyChain
{
    private readonly List<(Key Key, Visit Visit)> _links = [];
    private int _counted;

    public Key? Current => _links.Count == 0 ? null : _links[^1].Key;

    public int DepthOf(Key key) => Current == key ? _links.Count - 1 : _links.Count;

    /// <summary>Refuses a key that is already being resolved, or that would be one too many.</summary>
    public void Admit(Key key, Visit visit, Placeholder? via)
    {
        foreach (var link in _links)
        {
            if (link.Key == key && link.Visit != Visit.Address)
                throw Refusal(
                    $"`{key.Path}` depends on itself.",
                    "Set one of the keys on the cycle first, or end the inheritance that closes it."
                );
        }
        if (visit == Visit.Get && _counted >= Limits.ChainLength)
            throw Refusal($"More than {Limits.ChainLength} keys depend on each other in a row.", "Shorten the chain.");

        StateException Refusal(string reason, string help) =>
            Error(new(StateErrorKind.RecursionLimitExceeded, null, reason, help, via is null ? Place.Of(key) : Place.Of(via)), key.Path);
    }

    public Link Enter(Key key, Visit visit)
    {
        _links.Add((key, visit));
        if (visit == Visit.Get)
            _counted++;
        return new(this);
    }

    /// <param name="failure">What went wrong.</param>
    /// <param name="next">The key that it went wrong for, where that is not on the chain.</param>
    public StateException Error(Failure failure, string? next = null)
    {
        var paths = _links.Select(link => link.Key.Path);
        return new(failure, [.. next is null ? paths : paths.Append(next)]);
    }

    /// <summary>Takes the last key off the chain.</summary>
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
