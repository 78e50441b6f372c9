using System.Collections.ObjectModel;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>One entry, file or resource, with its placeholders spelled out. It gives the four clients that have addresses one face.</summary>
internal sealed record Endpoint(Block Block, Value Address, IReadOnlyDictionary<string, string> Headers)
{
    public ClientKind Client => Block.Client;

    public (ClientKind Client, string Address) Identity => (Client, Address.Text!);

    public TimeSpan? Ttl { get; init; }

    /// <exception cref="ClientException">A value would not stay a value in the address or a header.</exception>
    public static Endpoint Of(Block block, Property? address, Key owner, Bindings bindings, Masker masker)
    {
        var spelled = address?.Value is not Template template
            ? owner.Path
            : block.Client switch
            {
                ClientKind.Http => SafeText.Url(template, bindings),
                ClientKind.File => SafeText.FilePath(template, bindings),
                _ => bindings.TextOf(template),
            };
        return new(
            block,
            masker.Mark(spelled, null),
            block[PropertyKind.Headers]?.Value is ObjectExpression headers
                ? SafeText.Headers(headers, bindings, masker)
                : ReadOnlyDictionary<string, string>.Empty
        );
    }

    public bool HasSameHeaders(Endpoint other) =>
        Headers.Count == other.Headers.Count && Headers.All(header => other.Headers.GetValueOrDefault(header.Key) == header.Value);

    public ValueTask<Value?> GetAsync(StateClients clients, CancellationToken token) =>
        Client switch
        {
            ClientKind.InMemory => clients.InMemory!.GetAsync(Address.Text!, token),
            ClientKind.Kvs => clients.Kvs!.GetAsync(Address.Text!, token),
            ClientKind.File => ReadFileAsync(clients.File!, token),
            _ => clients.Http!.GetAsync(Address.Text!, Headers, token),
        };

    public ValueTask SetAsync(StateClients clients, Value value, TimeSpan? ttl, CancellationToken token) =>
        Client switch
        {
            ClientKind.InMemory => clients.InMemory!.SetAsync(Address.Text!, Readable(value), token),
            ClientKind.Kvs => clients.Kvs!.SetAsync(Address.Text!, Readable(value), ttl, token),
            ClientKind.File => clients.File!.SetAsync(Address.Text!, ReadableFile(value), token),
            _ => clients.Http!.SetAsync(Address.Text!, Headers, Readable(value), token),
        };

    public ValueTask<bool> DeleteAsync(StateClients clients, CancellationToken token) =>
        Client switch
        {
            ClientKind.InMemory => clients.InMemory!.DeleteAsync(Address.Text!, token),
            ClientKind.Kvs => clients.Kvs!.DeleteAsync(Address.Text!, token),
            ClientKind.File => clients.File!.DeleteAsync(Address.Text!, token),
            _ => clients.Http!.DeleteAsync(Address.Text!, Headers, token),
        };

    /// <summary>Changes the value in one step, and returns the new one. Where <paramref name="change"/> gives null, nothing is written.</summary>
    public async ValueTask<Value?> UpdateAsync(StateClients clients, Func<Value?, Value?> change, TimeSpan? ttl, CancellationToken token)
    {
        Value? changed = null;
        if (Client == ClientKind.Kvs)
        {
            await clients.Kvs!.UpdateAsync(Address.Text!, Change, ttl, token).ConfigureAwait(false);
        }
        else if (Client == ClientKind.File)
        {
            await clients
                .File!.UpdateAsync(Address.Text!, bytes => Change(JsonFile.Read(bytes)) is { } value ? ReadableFile(value) : null, token)
                .ConfigureAwait(false);
        }
        else if (Change(await GetAsync(clients, token).ConfigureAwait(false)) is { } value)
        {
            await SetAsync(clients, value, ttl, token).ConfigureAwait(false);
        }
        return changed;

        Value? Change(Value? current) => changed = change(current) is { } value ? Readable(value) : null;
    }

    private async ValueTask<Value?> ReadFileAsync(IFileClient files, CancellationToken token) =>
        JsonFile.Read(await files.GetAsync(Address.Text!, token).ConfigureAwait(false));

    // A record over the limits could be written, but never read again.
    private static Value Readable(Value record) =>
        record.Size > Limits.Bytes || record.Depth > ValueJson.MaxDepth ? throw TooLarge() : record;

    private static byte[] ReadableFile(Value record) =>
        JsonFile.Write(Readable(record)) is { Length: <= Limits.Bytes } bytes ? bytes : throw TooLarge();

    private static ClientException TooLarge() =>
        new(
            ClientFailure.TooLarge,
            $"The record would be over 16 MiB, or {ValueJson.MaxDepth} levels deep.",
            "Give its large parts records of their own."
        );
}
