using ContextEngine.Clients;
using ContextEngine.Manifests.Language;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>The client and the store key of one record.</summary>
internal readonly record struct RecordKey(ClientKind Client, string Key);

/// <summary>The <c>KVS</c> and <c>File</c> stores of a profile, with a timeout on every call.</summary>
internal sealed class RecordStores(IScannableClient? kvs, IScannableClient files, KvsEncoding encoding = KvsEncoding.Json) : IDisposable
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    public ResolvedProfile? Profile { get; init; }

    public TimeSpan Timeout { get; init; } = DefaultTimeout;

    /// <summary>Names each store without its password, so that a backup is not restored to another.</summary>
    public Dictionary<ClientKind, string> Names { get; init; } = [];

    /// <summary>Whether a file that matches a store key is not a record, such as the configuration.</summary>
    public Func<string, bool> IsOtherFile { get; init; } = _ => false;

    public static RecordStores Open(ResolvedProfile profile, string? backupPath = null)
    {
        var files = new FileClient(profile.FileRoot);
        Dictionary<ClientKind, string> names = new() { [ClientKind.File] = files.Root };
        var kvs = profile.KvsUrl is { } url ? KvsClient.CreateFrom(profile.BaseFolder, url, profile.KvsEncoding) as RedisClient : null;
        if (kvs is not null)
            names[ClientKind.Kvs] = kvs.Name;
        return new(kvs, files, profile.KvsEncoding)
        {
            Profile = profile,
            Timeout = profile.Timeout ?? DefaultTimeout,
            Names = names,
            IsOtherFile = key => Path.GetFileName(key) == Configuration.FileName || Path.GetFullPath(key, files.Root) == backupPath,
        };
    }

    /// <summary>Whether an error concerns one record only. Any other error would repeat for every record.</summary>
    public static bool IsOfOneRecord(ClientException error, ClientKind client) =>
        client == ClientKind.File || error.Failure is ClientFailure.BadData or ClientFailure.TooLarge;

    public static bool AreEqual(byte[]? first, byte[]? second) => first is null == second is null && first.AsSpan().SequenceEqual(second);

    /// <exception cref="ClientException">The bytes are not a value.</exception>
    public static Value Decode(ClientKind client, byte[] bytes) =>
        client == ClientKind.File ? JsonFile.Read(bytes)! : KvsCodec.Decode(bytes);

    public bool Has(ClientKind client) => client == ClientKind.File || (client == ClientKind.Kvs && kvs is not null);

    public byte[] Encode(ClientKind client, Value value) =>
        client == ClientKind.File ? JsonFile.Write(value) : KvsCodec.Encode(value, encoding);

    /// <summary>The value as a read would return it. The binary encoding turns every scalar into a string.</summary>
    public Value AsStored(ClientKind client, Value value) => client == ClientKind.File ? value : KvsCodec.AsStored(value, encoding);

    public async IAsyncEnumerable<IEnumerable<string>> ScanAsync(ClientKind client, string[] pieces)
    {
        using var timeout = new CancellationTokenSource();
        await using var pages = ClientOf(client).ScanAsync(pieces, timeout.Token).GetAsyncEnumerator(timeout.Token);
        while (await WithTimeoutAsync(timeout, pages.MoveNextAsync))
            yield return pages.Current.Where(key => client != ClientKind.File || !IsOtherFile(key));
    }

    public async Task<RawRecord?> ReadAsync(RecordKey record)
    {
        using var timeout = new CancellationTokenSource();
        return await WithTimeoutAsync(timeout, () => ClientOf(record.Client).ReadRawAsync(record.Key, timeout.Token));
    }

    public async Task<bool> SwapAsync(RecordKey record, byte[]? expected, byte[]? replacement, DateTimeOffset? expiresAt)
    {
        using var timeout = new CancellationTokenSource();
        var ttl = expiresAt - DateTimeOffset.UtcNow;
        return await WithTimeoutAsync(timeout, () =>
            ClientOf(record.Client).CompareAndSwapAsync(record.Key, expected, replacement, ttl, timeout.Token)
        );
    }

    public void Dispose() => (kvs as IDisposable)?.Dispose();

    private IScannableClient ClientOf(ClientKind client) => client == ClientKind.File ? files : kvs!;

    private async ValueTask<T> WithTimeoutAsync<T>(CancellationTokenSource timeout, Func<ValueTask<T>> call)
    {
        timeout.CancelAfter(Timeout);
        try
        {
            return await call();
        }
        catch (OperationCanceledException)
        {
            throw ClientErrors.TimedOut("the store");
        }
        finally
        {
            timeout.CancelAfter(System.Threading.Timeout.InfiniteTimeSpan);
        }
    }
}
