using System.Collections.Concurrent;
using ContextEngine.Runtime;

namespace CustomClients;

internal sealed class Entries<T>
    where T : class
{
    private readonly ConcurrentDictionary<string, T> _entries = new();

    public IReadOnlyList<string> Keys => [.. _entries.Keys];

    public ValueTask<T?> Get(string key) => new(_entries.GetValueOrDefault(key));

    public ValueTask<bool> Delete(string key) => new(_entries.TryRemove(key, out _));

    public ValueTask Update(string key, Func<T?, T?> change)
    {
        lock (_entries)
        {
            if (change(_entries.GetValueOrDefault(key)) is { } changed)
                _entries[key] = changed;
        }
        return default;
    }
}

internal sealed class MemoryClient : IInMemoryClient
{
    private readonly Entries<Value> _entries = new();

    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default) => _entries.Get(key);

    public ValueTask SetAsync(string key, Value value, CancellationToken cancellationToken = default) => _entries.Update(key, _ => value);

    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default) => _entries.Delete(key);
}

internal sealed class EnvClient : IEnvClient
{
    public ValueTask<string?> GetAsync(string name, CancellationToken cancellationToken = default) => new(name == "REGION" ? "eu" : null);

    public ValueTask SetAsync(string name, string value, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException();

    public ValueTask<bool> DeleteAsync(string name, CancellationToken cancellationToken = default) => throw new NotSupportedException();
}

internal sealed class KvsClient : IKvsClient
{
    private readonly Entries<Value> _entries = new();

    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default) => _entries.Get(key);

    public ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default) =>
        _entries.Update(key, _ => value);

    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default) => _entries.Delete(key);

    public ValueTask UpdateAsync(
        string key,
        Func<Value?, Value?> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    ) => _entries.Update(key, change);
}

internal sealed class DbClient : IDbClient
{
    public ConcurrentQueue<string> Queries { get; } = new();

    public ValueTask<IReadOnlyList<Value>> GetAsync(
        DbRows rows,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken = default
    )
    {
        var where = rows.Where.Select(part =>
            part switch
            {
                SqlText text => text.Sql,
                SqlColumn column => column.Name,
                SqlValue value => $"<{value.Value}>",
                _ => throw new NotSupportedException($"0.1.0 had no {part.GetType().Name}."),
            }
        );
        Queries.Enqueue($"{rows.Connection.Text}: SELECT {string.Join(", ", columns)} FROM {rows.Table} WHERE {string.Concat(where)}");
        return new([Value.Parse("""{"full_name": "Noor"}""")]);
    }

    public ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException();

    public ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken = default) => throw new NotSupportedException();
}

internal sealed class WebClient : IHttpClient
{
    private readonly Entries<Value> _entries = new();

    public ValueTask<Value?> GetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => _entries.Get(url);

    public ValueTask SetAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        Value value,
        CancellationToken cancellationToken = default
    ) => _entries.Update(url, _ => value);

    public ValueTask<bool> DeleteAsync(
        string url,
        IReadOnlyDictionary<string, string> headers,
        CancellationToken cancellationToken = default
    ) => _entries.Delete(url);
}

internal sealed class FileClient : IFileClient
{
    private readonly Entries<byte[]> _entries = new();

    public ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default) => _entries.Get(path);

    public ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default) =>
        _entries.Update(path, _ => content);

    public ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default) => _entries.Delete(path);

    public ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default) =>
        _entries.Update(path, change);

    public ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default) => new(_entries.Keys);
}
