using System.Text.Json;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Reads a backup from its end, in constant memory. Every line is validated when the file is opened.</summary>
internal sealed class BackupReader : IDisposable
{
    // A line has up to two values of the largest size, in Base64.
    private const int MaxLineBytes = 3 * Limits.MaxBytes;
    private const int BlockSize = 64 * 1024;

    private readonly FileStream _file;
    private readonly string _shownPath;

    /// <exception cref="ClientException">The file is not a backup that this version can read.</exception>
    public BackupReader(FileStream file, string shownPath)
    {
        _file = file;
        _shownPath = shownPath;
        var first = new byte[Math.Min(file.Length, BlockSize)];
        file.ReadExactly(first);
        Header = ReadHeader(first.AsMemory(0, first.IndexOf((byte)'\n') is var end and >= 0 ? end : first.Length));
        foreach (var change in NewestFirst())
            Clients.UnionWith([change.Record.Client, (change.Source ?? change.Record).Client]);
    }

    public BackupHeader Header { get; }

    /// <summary>The kinds of store that the changes are in.</summary>
    public HashSet<ClientKind> Clients { get; } = [];

    public IEnumerable<RecordChange> NewestFirst()
    {
        HashSet<long> abandoned = [];
        foreach (var (offset, line) in LinesFromEnd())
        {
            if (!line.AsSpan().Trim(" \r"u8).IsEmpty && Parse(line, offset, abandoned) is { } change)
                yield return change;
        }
    }

    public void Dispose() => _file.Dispose();

    private static bool IsMalformed(Exception error) =>
        error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException;

    private static ClientKind ClientNamed(string? name) =>
        Vocabulary.ClientNamed(name ?? "") is { Kind: ClientKind.Kvs or ClientKind.File } client
            ? client.Kind
            : throw new FormatException();

    private static RecordKey KeyOf(JsonElement json) =>
        new(ClientNamed(json.GetProperty("client").GetString()), TextOf(json.GetProperty("key")));

    private static string TextOf(JsonElement json) => json.GetString() ?? throw new FormatException();

    private static JsonElement? Optional(JsonElement json, string name) => json.TryGetProperty(name, out var field) ? field : null;

    private BackupHeader ReadHeader(ReadOnlyMemory<byte> line)
    {
        try
        {
            var json = JsonElement.Parse(line.Span.StartsWith("\uFEFF"u8) ? line.Span[3..] : line.Span);
            if (json.GetProperty("format").GetString() != BackupHeader.Format)
                throw new FormatException();
            if (json.GetProperty("version").GetInt32() is not BackupHeader.Version and var version)
                throw new ClientException(
                    ClientFailure.BadData,
                    $"{_shownPath} is a backup of version {version}, which this release cannot read.",
                    "Use the release that wrote it."
                );
            var stores = json.GetProperty("stores").EnumerateObject().DistinctBy(store => ClientNamed(store.Name));
            return new(
                TextOf(json.GetProperty("folder")),
                json.GetProperty("profile").GetString(),
                stores.ToDictionary(store => ClientNamed(store.Name), store => TextOf(store.Value))
            );
        }
        catch (Exception error) when (IsMalformed(error))
        {
            throw new ClientException(
                ClientFailure.BadData,
                $"{_shownPath} is not a backup.",
                "Pass the file that `migrate --backup` wrote, in UTF-8."
            );
        }
    }

    private RecordChange? Parse(byte[] line, long offset, HashSet<long> abandoned)
    {
        try
        {
            using var document = JsonDocument.Parse(line);
            var json = document.RootElement;
            if (Optional(json, "abandoned") is { } id)
            {
                abandoned.Add(id.GetInt64());
                return null;
            }
            if (abandoned.Remove(json.GetProperty("id").GetInt64()))
                return null;
            var source = Optional(json, "source");
            return new(
                KeyOf(json),
                Optional(json, "before")?.GetBytesFromBase64(),
                Optional(json, "after")?.GetBytesFromBase64(),
                Optional(json, "expiresAt")?.GetDateTimeOffset()
            )
            {
                Shown = Optional(json, "shown")?.GetString() ?? KeyOf(json).Key,
                Source = source is null ? null : KeyOf(source.Value),
                SourceFields = source?.GetProperty("fields").EnumerateArray().Select(TextOf).ToArray() ?? [],
            };
        }
        // A kill can cut the last line. Its change was not made, because that happens only once the line is on disk.
        catch (JsonException) when (offset + line.Length == _file.Length)
        {
            return null;
        }
        catch (Exception error) when (IsMalformed(error))
        {
            throw Damaged(offset, "is not a valid change");
        }
    }

    /// <summary>Every line but the first, with its offset.</summary>
    private IEnumerable<(long Offset, byte[] Line)> LinesFromEnd()
    {
        var block = new byte[BlockSize];
        var lineEnd = _file.Length;
        for (var blockEnd = lineEnd; blockEnd > 0; blockEnd -= BlockSize)
        {
            var blockStart = Math.Max(blockEnd - BlockSize, 0);
            var length = (int)(blockEnd - blockStart);
            _file.Position = blockStart;
            _file.ReadExactly(block, 0, length);
            while ((length = block.AsSpan(0, length).LastIndexOf((byte)'\n')) >= 0)
            {
                var start = blockStart + length + 1;
                if (lineEnd - start > MaxLineBytes)
                    throw Damaged(start, $"is over {MaxLineBytes >> 20} MiB");
                var line = new byte[lineEnd - start];
                _file.Position = start;
                _file.ReadExactly(line);
                lineEnd = start - 1;
                yield return (start, line);
            }
        }
    }

    private ClientException Damaged(long offset, string problem)
    {
        var line = 1;
        _file.Position = 0;
        for (var at = 0L; at < offset; at++)
            line += _file.ReadByte() == '\n' ? 1 : 0;
        return new(
            ClientFailure.BadData,
            $"{_shownPath}:{line} {problem}, so nothing was rolled back.",
            "Use an intact copy of the backup, or remove that line."
        );
    }
}
