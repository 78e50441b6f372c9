using BenchmarkDotNet.Attributes;
using ContextEngine.Runtime;

namespace ContextEngine.Benchmarks;

/// <summary>Starts a request and reads one key, so that work which is merely put off counts too.</summary>
public class NewState
{
    private readonly string _key = GeneratedSet.KeyAt(0);
    private readonly StateClients _clients = new();
    private ManifestCatalog _small;
    private ManifestCatalog _large;

    [GlobalSetup]
    public async Task Compile() => (_small, _large) = (await GeneratedSet.Small, await GeneratedSet.Large);

    [Benchmark]
    public ValueTask<Value> FewKeys() => new State(_small, _clients).GetAsync(_key);

    [Benchmark]
    public ValueTask<Value> ManyKeys() => new State(_large, _clients).GetAsync(_key);
}
