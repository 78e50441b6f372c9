using System.Collections.Concurrent;
using ContextEngine.Clients;

namespace ContextEngine.Runtime.Tests;

/// <summary>A web API, a KVS without leases and a request's memory, which record their calls and let a test delay or fail them.</summary>
internal sealed class FakeClients : IHttpClient, IKvsClient, IInMemoryClient
{
    private readonly InMemoryClient _memory = new();

    public EmbeddedKvsClient Kvs { get; init; } = new();

    /// <summary>The calls so far, such as <c>http a</c>, <c>read k</c> or <c>memory m</c>.</summary>
    public ConcurrentQueue<string> Calls { get; } = new();

    /// <summary>Runs in each call, before it returns.</summary>
    public Func<string, CancellationToken, Task> OnCall { get; set; } = (_, _) => Task.CompletedTask;

    /// <summary>Runs when an update is in the store, before its caller knows.</summary>
    public Func<Task> OnUpdated { get; set; } = () => Task.CompletedTask;

    /// <summary>The API's response for a URL, which is decided before the call is delayed.</summary>
    public Func<string, Value> Respond { get; set; } = url => url;

    public StateClients All =>
        new()
        {
            Http = this,
            Kvs = this,
            InMemory = this,
        };

    public int Count(string prefix) => Calls.Count(call => call.StartsWith(prefix, StringComparison.Ordinal));

    public async ValueTask<Value> GetAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken)
    {
        var response = Respond(url + string.Concat(headers.Values));
        await CallAsync($"http {url}", cancellationToken);
        return response?.Text == "fail" ? throw new ClientException(ClientFailure.Failed, "The API is down.") : response;
    }

    public ValueTask SetAsync(string url, IReadOnlyDictionary<string, string> headers, Value value, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    public ValueTask<bool> DeleteAsync(string url, IReadOnlyDictionary<string, string> headers, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    async ValueTask<Value> IKvsClient.GetAsync(string key, CancellationToken cancellationToken)
    {
        var value = await Kvs.GetAsync(key, cancellationToken);
        await CallAsync($"read {key}", cancellationToken);
        return value;
    }

    async ValueTask IKvsClient.SetAsync(string key, Value value, TimeSpan? ttl, CancellationToken cancellationToken)
    {
        await CallAsync($"write {key}", cancellationToken);
        await Kvs.SetAsync(key, value, ttl, cancellationToken);
    }

    async ValueTask IKvsClient.UpdateAsync(string key, Func<Value, Value> change, TimeSpan? ttl, CancellationToken cancellationToken)
    {
        await CallAsync($"write {key}", cancellationToken);
        await Kvs.UpdateAsync(key, change, ttl, cancellationToken);
        await OnUpdated();
    }

    ValueTask<bool> IKvsClient.DeleteAsync(string key, CancellationToken cancellationToken) => Kvs.DeleteAsync(key, cancellationToken);

    async ValueTask<Value> IInMemoryClient.GetAsync(string key, CancellationToken cancellationToken)
    {
        await CallAsync($"memory {key}", cancellationToken);
        return _memory[key];
    }

    ValueTask IInMemoryClient.SetAsync(string key, Value value, CancellationToken cancellationToken) =>
        _memory.SetAsync(key, value, cancellationToken);

    ValueTask<bool> IInMemoryClient.DeleteAsync(string key, CancellationToken cancellationToken) =>
        _memory.DeleteAsync(key, cancellationToken);

    /// <summary>Holds the calls that start with a prefix until the returned gate is opened.</summary>
    public TaskCompletionSource Hold(string prefix)
    {
        var gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        OnCall = (call, token) => call.StartsWith(prefix, StringComparison.Ordinal) ? gate.Task.WaitAsync(token) : Task.CompletedTask;
        return gate;
    }

    private Task CallAsync(string call, CancellationToken cancellationToken)
    {
        Calls.Enqueue(call);
        return OnCall(call, cancellationToken);
    }
}
