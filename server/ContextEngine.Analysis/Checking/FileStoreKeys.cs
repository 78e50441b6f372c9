using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>The records of one file that have a valid store key, indexed by a hash of their client and store key.</summary>
internal sealed class FileStoreKeys
{
    private readonly Manifest _manifest;
    private readonly Dictionary<int, int> _counts = [];
    private readonly Dictionary<SectionSummary, int[]> _reusable = [];
    private readonly int[][] _bySection;
    private ILookup<int, Record>? _byHash;

    /// <summary>Reuses the hashes of sections that are unchanged since <paramref name="previous"/>, so that those are not compiled.</summary>
    public FileStoreKeys(Manifest manifest, FileStoreKeys? previous)
    {
        _manifest = manifest;
        _bySection = new int[manifest.Sections.Length][];
        foreach (var section in manifest.Sections)
        {
            var hashes = previous?._reusable.GetValueOrDefault(section.Summary);
            if (hashes is not null || ComputeHashes(section, out hashes))
                _reusable[section.Summary] = hashes;
            _bySection[section.Index] = hashes;
            foreach (var hash in hashes)
                _counts[hash] = _counts.GetValueOrDefault(hash) + 1;
        }
    }

    public Dictionary<int, int>.KeyCollection Hashes => _counts.Keys;

    /// <summary>The block's record, if the block declares a valid store key itself and does not just inherit one.</summary>
    public static Record? DeclaredBy(Block block) =>
        block.Record is { StoreKey: { Errors: [], Value: Template } } record && !record.IsSame(block.Base?.Record) ? record : null;

    /// <summary>The span of a record's store key, or of its block's name if it has none.</summary>
    public static TextSpan SpanOf(Record record) => record.StoreKey?.Entry.Value.Span ?? record.Block.NameSpan;

    /// <summary>Whether two records use the same client. Unknown clients are compared by name.</summary>
    public static bool HaveSameClient(Record a, Record b) =>
        a.Client == b.Client
        && (a.Client != ClientKind.Unknown || string.Equals(a.Block.ClientName, b.Block.ClientName, StringComparison.OrdinalIgnoreCase));

    /// <summary>The store key in canonical form: every placeholder is rendered as <c>${absolute.path}</c>.</summary>
    public static string Render(Record record) => ((Template)record.StoreKey!.Value!).Render(placeholder => $"${{{placeholder.Path}}}");

    public bool Has(int hash) => _counts.ContainsKey(hash);

    public bool IsRepeated(int hash) => _counts[hash] > 1;

    public int[] HashesIn(Section section) => _bySection[section.Index];

    public IEnumerable<Record> RecordsWith(int hash) =>
        (_byHash ??= _manifest.Blocks.Select(DeclaredBy).OfType<Record>().ToLookup(HashOf))[hash];

    public static int HashOf(Record record)
    {
        var hash = (int)record.Client;
        var storeKey = (Template)record.StoreKey!.Value!;
        for (var i = 0; i < storeKey.Placeholders.Length; i++)
            hash = HashCode.Combine(hash, string.GetHashCode(storeKey.TextBefore(i)), storeKey.Placeholders[i].Path.GetHashCode());
        return HashCode.Combine(hash, string.GetHashCode(storeKey.TextBefore(storeKey.Placeholders.Length)), 0);
    }

    // Returns false if the hashes depend on other sections: a short path on a top-level key can resolve to another top-level key.
    private static bool ComputeHashes(Section section, out int[] hashes)
    {
        List<int> found = [];
        var isReusable = true;
        foreach (var block in section.Blocks)
        {
            if (DeclaredBy(block) is not { } record)
                continue;
            found.Add(HashOf(record));
            isReusable &=
                record.Owner != section.Keys[0] || !Array.Exists(record.StoreKey!.Value!.Placeholders, placeholder => placeholder.IsShort);
        }
        hashes = [.. found];
        return isReusable;
    }
}
