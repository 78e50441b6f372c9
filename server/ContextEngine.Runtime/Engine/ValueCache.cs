using System.Runtime.InteropServices;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Engine;

/// <summary>How a value entered the request cache.</summary>
internal enum Origin : byte
{
    Resolved,
    Input,
    Set,
}

/// <summary>The request cache: the values of a request, and the dependencies between their keys.</summary>
internal sealed class ValueCache
{
    private readonly Dictionary<Key, (Value Value, Origin Origin)> _values = [];
    private readonly Dictionary<Key, List<Key>> _dependents = [];

    public (Value Value, Origin Origin)? Find(Key key) => _values.TryGetValue(key, out var entry) ? entry : null;

    public void Put(Key key, Value value, Origin origin) => _values[key] = (value, origin);

    public void AddDependency(Key used, Key by)
    {
        var dependents = CollectionsMarshal.GetValueRefOrAddDefault(_dependents, used, out _) ??= [];
        if (dependents is not [.., var last] || last != by)
            dependents.Add(by);
    }

    /// <summary>Invalidates a key, its ancestors and descendants, and every resolved value that depends on one of them.</summary>
    public void Invalidate(Key key)
    {
        var dropped = new Stack<Key>(key.Descendants);
        for (var ancestor = key; ancestor is not null; ancestor = ancestor.Parent)
            dropped.Push(ancestor);
        foreach (var changed in dropped)
            _values.Remove(changed);
        while (dropped.TryPop(out var changed))
        {
            if (!_dependents.Remove(changed, out var dependents))
                continue;
            foreach (var dependent in dependents)
            {
                if (Find(dependent) is { Origin: not Origin.Resolved })
                    continue;
                _values.Remove(dependent);
                dropped.Push(dependent);
            }
        }
    }
}
