using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>How a value entered the request cache.</summary>
internal enum Origin : byte
{
    Resolved,
    Input,
    Set,
}

/// <summary>An entry of the request cache. <paramref name="Trace"/> has the steps that resolved it.</summary>
internal readonly record struct CachedValue(Value Value, Origin Origin, TraceNode? Trace = null);

/// <summary>The request cache: the values of a request, and the dependencies between their keys.</summary>
internal sealed class ValueCache
{
    private readonly SmallMap<Key, CachedValue> _values = new();
    private readonly SmallMap<Key, Dependent> _dependents = new();

    public CachedValue? Find(Key key)
    {
        lock (_values)
            return _values.TryGetValue(key, out var entry) ? entry : null;
    }

    public void Put(Key key, Value value, Origin origin)
    {
        lock (_values)
            _values[key] = new(value, origin);
    }

    /// <summary>Caches a resolved value. If another branch was quicker, returns false and replaces <paramref name="entry"/> with its value.</summary>
    public bool TryAdd(Key key, ref CachedValue entry)
    {
        lock (_values)
        {
            if (_values.TryAdd(key, entry))
                return true;
            entry = _values[key];
            return false;
        }
    }

    /// <param name="used">The key whose value was used.</param>
    /// <param name="by">The key that used it.</param>
    /// <param name="isByStoreKey">Whether it selected the record that a <c>set</c> of <paramref name="by"/> wrote to.</param>
    public void AddDependency(Key used, Key by, bool isByStoreKey)
    {
        lock (_values)
        {
            if (!_dependents.TryGetValue(used, out var last) || (last.Key, last.IsByStoreKey) != (by, isByStoreKey))
                _dependents[used] = new(by, isByStoreKey, last);
        }
    }

    /// <summary>
    /// Invalidates a key, its ancestors and descendants, and every resolved value that depends on one of them. A value that was set
    /// belongs to its record, so it is invalidated only if its store key may have changed.
    /// </summary>
    public void Invalidate(Key key)
    {
        var dropped = new Stack<Key>(key.Descendants);
        for (var ancestor = key; ancestor is not null; ancestor = ancestor.Parent)
            dropped.Push(ancestor);
        lock (_values)
        {
            foreach (var changed in dropped)
                _values.Remove(changed);
            while (dropped.TryPop(out var changed))
            {
                if (!_dependents.TryGetValue(changed, out var last))
                    continue;
                _dependents.Remove(changed);
                for (var link = last; link is not null; link = link.Previous)
                {
                    var (dependent, isByStoreKey, _) = link;
                    if (Find(dependent)?.Origin is var origin && (origin == Origin.Input || (origin == Origin.Set && !isByStoreKey)))
                        continue;
                    _values.Remove(dependent);
                    dropped.Push(dependent);
                }
            }
        }
    }

    /// <summary>A link in the list of the keys that used a value.</summary>
    private sealed record Dependent(Key Key, bool IsByStoreKey, Dependent? Previous);
}
