using System.Diagnostics;
using System.Text.Json;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime;

/// <summary>
/// The values of one request. Each record is read and each load runs at most once, until a set or a delete invalidates it.
/// Operations may be started from several tasks at once. Reads then run concurrently, and a set or a delete runs alone, in the order of the calls.
/// </summary>
public sealed class State
{
    /// <summary>The name of the <see cref="ActivitySource"/> that has a span for each operation and each call to a client.</summary>
    public const string ActivitySourceName = "ContextEngine";

    /// <summary>The name of the <see cref="System.Diagnostics.Metrics.Meter"/> that counts hits, misses and shared loads, and times loads.</summary>
    public const string MeterName = "ContextEngine";

    private static readonly StateOptions Defaults = new();
    private readonly OperationQueue _queue = new();
    private readonly ResultCache _results = new();
    private readonly Request _request;
    private readonly Reader _reader;
    private readonly Writer _writer;

    /// <summary>Starts a request. The cost does not depend on the number of keys in the manifests.</summary>
    /// <param name="manifests">The application's manifests.</param>
    /// <param name="clients">The application's clients, with a new <see cref="StateClients.InMemory"/> for this request.</param>
    /// <param name="options">Inputs, the timeout, tracing and logging.</param>
    public State(ManifestCatalog manifests, StateClients clients, StateOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(manifests);
        ArgumentNullException.ThrowIfNull(clients);
        _request = new(manifests, clients, options ?? Defaults);
        _reader = new(_request);
        _writer = new(_request, _reader);
    }

    /// <summary>Gets a key's value from the request cache, the store, the load or the default, in that order. Returns null for a miss.</summary>
    /// <exception cref="StateException">The value could not be resolved.</exception>
    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(key);
        return _results.Find(key) is { } value ? new(value) : ResolveAsync(key, cancellationToken);
    }

    /// <summary>A key's value, converted as by <see cref="Value.As{T}"/>. A miss gives the default of <typeparamref name="T"/>.</summary>
    /// <exception cref="StateException">The value could not be resolved.</exception>
    /// <exception cref="JsonException">The value cannot be converted to the type.</exception>
    public async ValueTask<T?> GetAsync<T>(string key, CancellationToken cancellationToken = default)
    {
        if (await GetAsync(key, cancellationToken).ConfigureAwait(false) is not { } value)
            return default;
        try
        {
            return value.As<T>();
        }
        catch (JsonException exception)
        {
            throw ValueConversion.Error<T>(key, exception);
        }
    }

    /// <summary>Writes a key's value to its store and the request cache. Returns false and changes nothing if the key has no store.</summary>
    /// <param name="key">The key.</param>
    /// <param name="value">The value. Use <see cref="Value.From"/> to convert any object.</param>
    /// <param name="ttl">The time to live of a KVS record. Defaults to the manifest's <c>ttl</c>, and then to the record's current TTL.</param>
    /// <param name="cancellationToken">Cancels the operation.</param>
    /// <exception cref="StateException">The store could not be written.</exception>
    public ValueTask<bool> SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (ttl <= TimeSpan.Zero)
            throw new ArgumentOutOfRangeException(nameof(ttl), ttl, "The TTL must be greater than zero.");
        return WriteAsync("set", key, (context, found) => _writer.SetAsync(context, found, value, ttl), cancellationToken);
    }

    /// <summary>Deletes a key's value from its store and the request cache. Returns whether the store contained it.</summary>
    /// <exception cref="StateException">The store could not be written.</exception>
    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default) =>
        WriteAsync("delete", key, _writer.DeleteAsync, cancellationToken);

    /// <summary>Whether the request cache or the store contains the key. Never runs the key's load.</summary>
    /// <exception cref="StateException">The store could not be read.</exception>
    public ValueTask<bool> ExistsAsync(string key, CancellationToken cancellationToken = default) =>
        RunAsync("exists", key, _writer.ExistsAsync, isWrite: false, cancellationToken);

    /// <summary>Returns and clears the trace steps of the finished operations, in declaration order. Empty unless <see cref="StateOptions.Trace"/> is on.</summary>
    public IReadOnlyList<TraceStep> TakeTrace() => _request.Tracer.Take();

    /// <summary>Masks the secrets in a value of this request for display, unless <see cref="StateOptions.RevealSecrets"/> is on.</summary>
    public Value Mask(Value value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return _request.Masker.Show(value);
    }

    // Separate from GetAsync, so that a cache hit stays small and allocates nothing.
    private ValueTask<Value?> ResolveAsync(string path, CancellationToken cancellationToken) =>
        RunAsync("get", path, (context, key) => _reader.GetAsync(context, key), isWrite: false, cancellationToken);

    private async ValueTask<bool> WriteAsync(
        string operation,
        string key,
        Func<Context, Key, ValueTask<bool>> run,
        CancellationToken cancellationToken
    )
    {
        _results.BeginWrite();
        try
        {
            return await RunAsync(operation, key, run, isWrite: true, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            _results.EndWrite();
        }
    }

    private async ValueTask<T> RunAsync<T>(
        string operation,
        string key,
        Func<Context, Key, ValueTask<T>> run,
        bool isWrite,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(key);
        await _queue.EnterAsync(isWrite || _request.IsSerial, cancellationToken).ConfigureAwait(false);
        using var activity = Telemetry.Start(operation, key);
        var context = new Context(new(cancellationToken), _request.Options.Trace ? new() : null, cancellationToken);
        try
        {
            var result = await run(context, await _request.FindAsync(context, key).ConfigureAwait(false)).ConfigureAwait(false);
            // A traced request skips this shortcut, so that its trace also shows cache hits.
            if (result is Value value && !_request.Options.Trace)
                _results.Add(key, value);
            return result;
        }
        catch (StateException error)
        {
            activity?.SetStatus(ActivityStatusCode.Error, $"{error.Kind} {error.Cause}".TrimEnd());
            throw;
        }
        catch (OperationCanceledException cancelled)
            when (cancellationToken.IsCancellationRequested && cancelled.CancellationToken != cancellationToken)
        {
            // Branches have tokens of their own, but callers compare the exception's token with theirs.
            throw new OperationCanceledException(cancellationToken);
        }
        finally
        {
            await context.Operation.DisposeAsync().ConfigureAwait(false);
            _request.Tracer.Keep(context);
            _queue.Exit();
        }
    }
}
