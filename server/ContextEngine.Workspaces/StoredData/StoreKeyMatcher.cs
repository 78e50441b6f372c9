using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Stores;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>A stored key that matches a pattern.</summary>
/// <param name="Record">The record.</param>
/// <param name="Values">The value of each of the pattern's variables. Null if the key can be read in two ways.</param>
internal sealed record FoundRecord(RecordKey Record, string[]? Values);

/// <summary>Finds the records of one store key, and the values of its placeholders in each.</summary>
internal sealed class StoreKeyMatcher
{
    private const int MaxSplitsTried = 10_000;

    private readonly NormalizedStoreKey _pattern;
    private readonly NormalizedStoreKey[] _narrower;
    private readonly NormalizedStoreKey[] _overlapping;

    /// <param name="pattern">The store key.</param>
    /// <param name="others">All store keys in use. <c>user:1:cart</c> belongs to <c>user:${id}:cart</c> if that is one, and not to <c>user:${id}</c>.</param>
    public StoreKeyMatcher(NormalizedStoreKey pattern, IEnumerable<NormalizedStoreKey> others)
    {
        _pattern = pattern;
        var rivals = others
            .Where(other =>
                other.Client == pattern.Client && other.Shape != pattern.Shape && MayOverlap(pattern, other) && !IsNarrower(pattern, other)
            )
            .ToLookup(other => IsNarrower(other, pattern));
        _narrower = [.. rivals[true]];
        _overlapping = [.. rivals[false]];
    }

    /// <summary>Why the records of a store key cannot be scanned, or null if they can.</summary>
    public static string? SkipReasonFor(NormalizedStoreKey pattern, RecordStores stores) =>
        pattern switch
        {
            { Client: not (ClientKind.Kvs or ClientKind.File) } => "Only `KVS` and `File` records can be scanned.",
            _ when !stores.Has(pattern.Client) => "The profile has no Redis server in `kvs.url`.",
            _ when Array.TrueForAll(pattern.Literals, text => text.Length == 0) =>
                "The store key has no fixed text, so its records cannot be told from other data.",
            _ => null,
        };

    /// <summary>Renders another pattern with the values of a record. Null if a value would change the folder of a file.</summary>
    public static string? Render(NormalizedStoreKey to, NormalizedStoreKey from, string[] values)
    {
        var inserted = Array.ConvertAll(to.Variables, name => values[Array.IndexOf(from.Variables, name)]);
        var key = Join(to.Literals, inserted);
        var isUnsafe =
            to.Client == ClientKind.File
            && (
                Array.Exists(inserted, value => value.AsSpan().ContainsAny('/', '\\', '\0'))
                || key.Split('/').Skip(key.StartsWith('/') ? 1 : 0).Any(name => name is "" or "." or "..")
            );
        return isUnsafe ? null : key;
    }

    /// <summary>A record's store key for display, with the values of secret keys masked.</summary>
    public static string Show(NormalizedStoreKey pattern, string key)
    {
        if (!pattern.Setting.HasSecret && !Array.Exists(pattern.Setting.Keys, variable => variable.IsSecret))
            return Secrets.MaskUrls(key);
        if (Splits(pattern, key) is not [var values] || pattern.Setting.Keys.Length != values.Length)
            return Secrets.Mask;
        var literals = pattern.Setting.HasSecret
            ? Array.ConvertAll(pattern.Literals, text => text.Length == 0 ? "" : Secrets.Mask)
            : pattern.Literals;
        return Secrets.MaskUrls(
            Join(literals, [.. values.Select((value, index) => pattern.Setting.Keys[index].IsSecret ? Secrets.Mask : value)])
        );
    }

    /// <summary>Null if the key is not one of this pattern's records.</summary>
    public FoundRecord? Match(string key)
    {
        if (_pattern.Client == ClientKind.Kvs && KvsKeys.IsInternal(key))
            return null;
        var splits = Splits(_pattern, key);
        if (splits.Count == 0 || Array.Exists(_narrower, other => Splits(other, key).Count > 0))
            return null;
        var isClear = splits.Count == 1 && !Array.Exists(_overlapping, other => Splits(other, key).Count > 0);
        return new(new(_pattern.Client, key), isClear ? splits[0] : null);
    }

    /// <summary>Whether another store key could also have written this key.</summary>
    public bool IsShared(string key) => Array.Exists(_overlapping, other => Splits(other, key).Count > 0);

    public async IAsyncEnumerable<FoundRecord[]> ScanAsync(RecordStores stores, Throttle throttle)
    {
        if (_pattern.Variables.Length == 0)
        {
            yield return [new(new(_pattern.Client, _pattern.Literals[0]), [])];
            yield break;
        }
        await foreach (var page in stores.ScanAsync(_pattern.Client, _pattern.Literals))
        {
            foreach (var batch in page.Select(Match).OfType<FoundRecord>().Chunk(throttle.BatchSize).DefaultIfEmpty([]))
            {
                yield return batch;
                await throttle.PauseAsync(_pattern.Shown, batch.Length);
            }
        }
    }

    private static string Join(string[] literals, string[] values) =>
        string.Concat(literals.Zip([.. values, ""], (text, value) => text + value));

    private static bool MayOverlap(NormalizedStoreKey first, NormalizedStoreKey second) =>
        first.Literals[0].StartsWith(second.Literals[0], StringComparison.Ordinal)
        || second.Literals[0].StartsWith(first.Literals[0], StringComparison.Ordinal);

    /// <summary>Whether every key of one pattern also matches the other.</summary>
    private static bool IsNarrower(NormalizedStoreKey inner, NormalizedStoreKey outer) =>
        Splits(outer, string.Join('\0', inner.Literals)).Count > 0;

    /// <summary>The ways to read a key as the pattern. The search stops at the second.</summary>
    private static List<string[]> Splits(NormalizedStoreKey pattern, string key)
    {
        List<string[]> found = [];
        var values = new string[pattern.Variables.Length];
        var triesLeft = MaxSplitsTried;
        if (key.EndsWith(pattern.Literals[^1], StringComparison.Ordinal))
            Continue(0, 0);
        return triesLeft < 0 ? [values, values] : found;

        void Continue(int index, int at)
        {
            if (!key.AsSpan(at).StartsWith(pattern.Literals[index]))
                return;
            at += pattern.Literals[index].Length;
            if (index == values.Length)
            {
                if (at == key.Length)
                    found.Add([.. values]);
                return;
            }
            var earlier = Array.IndexOf(pattern.Variables, pattern.Variables[index]);
            var limit = pattern.Client == ClientKind.File && key.IndexOf('/', at) is var slash and >= 0 ? slash : key.Length;
            var start = index == values.Length - 1 ? Math.Max(at, key.Length - pattern.Literals[^1].Length) : at;
            for (var end = start; end <= limit && found.Count < 2; end++)
            {
                if (!key.AsSpan(end).StartsWith(pattern.Literals[index + 1]))
                    continue;
                if (--triesLeft < 0)
                    return;
                values[index] = key[at..end];
                if (values[earlier] == values[index])
                    Continue(index + 1, end);
            }
        }
    }
}
