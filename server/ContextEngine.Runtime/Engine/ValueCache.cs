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
    private readonly Dictionary<Key, List<Key>> _users = [];

    public (Value Value, Origin Origin)? Find(Key key) => _values.TryGetValue(key, out var entry) ? entry : null;

    public void Put(Key key, Value value, Origin origin) => _values[key] = (value, origin);

    public void NoteUse(Key used, Key by)
    {
        var users = CollectionsMarshal.GetValueRefOrAddDefault(_users, used, out _) ??= [];
        if (users is not [.., var last] || last != by)
            users.Add(by);
    }

    /// <summary>Invalidates a key, its ancestors and descendants, and every resolved value that depends on one of them.</summary>
    public void Drop(Key key)
    {
        var dropped = new Stack<Key>(key.Descendants);
        for (var above = key; above is not null; above = above.Parent)
            dropped.Push(above);
        foreach (var changed in dropped)
            _values.Remove(changed);
        while (dropped.TryPop(out var changed))
        {
            if (!_users.Remove(changed, out var users))
                continue;
            foreach (var user in users)
            {
                if (Find(user) is { Origin: not Origin.Resolved })
                    continue;
                _values.Remove(user);
                dropped.Push(user);
            }
        }
    }
}
