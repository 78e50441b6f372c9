using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime;

/// <summary>
/// The values of one request. It reads each record and runs each load at most once, until a set or a delete touches them.
/// Operations may be started from several tasks at once, and then run one after another.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds no resource until its wait handle is asked for.")]
public sealed class State
{
    /// <summary>The name of the <see cref="ActivitySource"/> that has a span for each operation and each call to a client.</summary>
    public const string ActivitySourceName = "ContextEngine";

    private static readonly StateOptions Defaults = new();
    private readonly SemaphoreSlim _turn = new(1, 1);
    private readonly ConcurrentDictionary<string, Value> _answers = new(concurrencyLevel: 1, capacity: 7);
    private readonly Request _request;
    private readonly Reader _reader;
    private readonly Writer _writer;

    /// <summary>Starts a request. This costs the same however many keys the manifests have.</summary>
    /// <param name="manifests">The application's manifests.</param>
    /// <param name="clients">The clients that the application has, with an <see cref="StateClients.InMemory"/> for this request alone.</param>
    /// <param name="options">Inputs, the timeout, tracing and logging.</param>
    public State(ManifestCatalog manifests, StateClients clients, StateOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(manifests);
        ArgumentNullException.ThrowIfNull(clients);
        _request = new(manifests, clients, options ?? Defaults);
        _reader = new(_request);
        _writer = new(_request, _reader);
    }

    /// <summary>A key's value: from the cache, else its store, else its load, else its default. Null is a miss.</summary>
    /// <exception cref="StateException">The value could not be found out.</exception>
    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default) =>
        _answers.TryGetValue(key, out var value) ? new(value) : ResolveAsync(key, cancellationToken);

    /// <summary>A key's value, converted as by <see cref="Value.As{T}"/>. A miss gives the default of <typeparamref name="T"/>.</summary>
    /// <exception cref="StateException">The value could not be found out.</exception>
    /// <exception cref="JsonException">The value does not fit the type.</exception>
    public async ValueTask<T?> GetAsync<T>(string key, CancellationToken cancellationToken = default)
    {
        if (await GetAsync(key, cancellationToken).ConfigureAwait(false) is not { } value)
            return default;
        try
        {
            return value.As<T>();
        }
        catch (JsonException misfit)
        {
            throw new JsonException($"The value of `{key}` does not fit {typeof(T).Name}. {misfit.Message}", misfit);
        }
    }

    /// <summary>Writes a key's record, or its field of it, and the cache. Returns false, and changes nothing, where the key has no store.</summary>
    /// <param name="key">The key.</param>
    /// <param name="value">The value. <see cref="Value.From"/> makes one of any object.</param>
    /// <param name="ttl">How long a KVS record lives. Without it the manifest's <c>ttl</c> applies, or else the record keeps its own.</param>
    /// <param name="cancellationToken">Stops the operation.</param>
    /// <exception cref="StateException">The store could not be written.</exception>
    public ValueTask<bool> SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (ttl <= TimeSpan.Zero)
            throw new ArgumentOutOfRangeException(nameof(ttl), ttl, "A TTL is above zero.");
        return RunAsync("set", key, found => Changing().SetAsync(found, value, ttl), cancellationToken);
    }

    /// <summary>Removes a key's record, or its field of it, and the cached value. Returns whether the store held it.</summary>
    /// <exception cref="StateException">The store could not be written.</exception>
    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default) =>
        RunAsync("delete", key, found => Changing().DeleteAsync(found), cancellationToken);

    /// <summary>Whether the cache or the store holds the key. It never runs the key's load.</summary>
    /// <exception cref="StateException">The store could not be read.</exception>
    public ValueTask<bool> ExistsAsync(string key, CancellationToken cancellationToken = default) =>
        RunAsync("exists", key, _writer.ExistsAsync, cancellationToken);

    /// <summary>The steps since the last call, in the order in which they began. Empty unless <see cref="StateOptions.Trace"/> is on.</summary>
    public IReadOnlyList<TraceStep> TakeTrace() => _request.Tracer.Take();

    /// <summary>A value of this request as it may be shown: with its secrets masked, unless <see cref="StateOptions.RevealSecrets"/> is on.</summary>
    public Value Mask(Value value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return _request.Masker.Show(value);
    }

    // Apart from GetAsync, where the closure would be allocated for a cached value too.
    private ValueTask<Value?> ResolveAsync(string path, CancellationToken cancellationToken) =>
        RunAsync("get", path, key => ReadAsync(path, key), cancellationToken);

    private async ValueTask<Value?> ReadAsync(string path, Key key)
    {
        var value = await _reader.GetAsync(key).ConfigureAwait(false);
        // A traced request takes the long way, so that its trace shows the cache too.
        if (value is not null && !_request.Options.Trace)
            _answers[path] = value;
        return value;
    }

    private Writer Changing()
    {
        _answers.Clear();
        return _writer;
    }

    private async ValueTask<T> RunAsync<T>(string operation, string key, Func<Key, ValueTask<T>> run, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(key);
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        using var activity = Telemetry.Start(operation, key);
        try
        {
            _request.Cancellation = cancellationToken;
            return await run(await _request.FindAsync(key).ConfigureAwait(false)).ConfigureAwait(false);
        }
        catch (StateException error)
        {
            activity?.SetStatus(ActivityStatusCode.Error, $"{error.Kind} {error.Cause}".TrimEnd());
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }
}
