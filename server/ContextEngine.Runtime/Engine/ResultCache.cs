using System.Collections.Concurrent;

namespace ContextEngine.Runtime.Engine;

/// <summary>The results of a request's finished <c>get</c> calls by path. A lookup takes no lock and allocates nothing.</summary>
internal sealed class ResultCache
{
    private readonly Lock _gate = new();

    // Many requests ask for one key only, and a concurrent dictionary is slow to create.
    private volatile Entry? _first;
    private volatile ConcurrentDictionary<string, Value>? _others;
    private int _pendingWrites;

    public Value? Find(string path)
    {
        if (_others is { } others && others.TryGetValue(path, out var value))
            return value;
        return _first is { } first && first.Path == path ? first.Value : null;
    }

    public void Add(string path, Value value)
    {
        lock (_gate)
        {
            // A get that is called after a write must queue behind it.
            if (_pendingWrites > 0)
                return;
            if (_first is null)
                _first = new(path, value);
            else
                (_others ??= new(concurrencyLevel: 1, capacity: 7))[path] = value;
        }
    }

    /// <summary>Empties the cache, and keeps it empty until <see cref="EndWrite"/>.</summary>
    public void BeginWrite()
    {
        lock (_gate)
        {
            _pendingWrites++;
            _first = null;
            _others = null;
        }
    }

    public void EndWrite()
    {
        lock (_gate)
            _pendingWrites--;
    }

    private sealed record Entry(string Path, Value Value);
}
