using BenchmarkDotNet.Attributes;
using ContextEngine.Runtime;
using Microsoft.Extensions.Caching.Memory;

namespace ContextEngine.Benchmarks;

/// <summary>Looks up, by name, each of the values that a request has already read.</summary>
public class CachedGet
{
    private const int Count = 32;

    private static readonly MemoryCache Cache = new(new MemoryCacheOptions());

    // Each side is filled with other instances of the names, so none can win by comparing references.
    private readonly string[] _names = [.. Enumerable.Range(0, Count).Select(GeneratedSet.KeyAt)];
    private readonly Dictionary<string, object> _dictionary = [];
    private State _state;

    [GlobalSetup]
    public async Task Fill()
    {
        _state = new(await GeneratedSet.Small, new());
        foreach (var name in Enumerable.Range(0, Count).Select(GeneratedSet.KeyAt))
            Cache.Set(name, _dictionary[name] = await _state.GetAsync(name));
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public object Dictionary()
    {
        object last = null;
        foreach (var name in _names)
            last = _dictionary[name];
        return last;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public object MemoryCache()
    {
        object last = null;
        foreach (var name in _names)
            last = Cache.Get(name);
        return last;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public async ValueTask<object> State()
    {
        object last = null;
        foreach (var name in _names)
            last = await _state.GetAsync(name);
        return last;
    }
}
