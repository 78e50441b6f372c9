using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>The records of one file that have a valid store key, indexed by a hash of their client and the shape of their store key.</summary>
internal sealed class FileStoreKeys
{
    private readonly Manifest _manifest;
    private readonly Dictionary<int, int> _counts = [];
    private readonly Dictionary<SectionSummary, SectionHashes> _reusable = [];
    private readonly int[][] _bySection;

    // The expansions that read other files, by path, and the names of those files.
    private readonly Dictionary<string, Expansion> _imports = [];
    private readonly HashSet<string> _importedFiles = [];
    private ILookup<int, Record>? _byHash;

    /// <summary>Reuses the hashes of sections that are unchanged since <paramref name="previous"/>, so that those are not compiled.</summary>
    public FileStoreKeys(Manifest manifest, FileStoreKeys? previous, StoreKeyExpansions expansions)
    {
        _manifest = manifest;
        _bySection = new int[manifest.Sections.Length][];
        foreach (var section in manifest.Sections)
        {
            var found = previous?._reusable.GetValueOrDefault(section.Summary);
            if (found is null || !AreCurrent(found.Expansions, expansions))
                found = Compute(section, expansions);
            if (found.IsReusable)
                _reusable[section.Summary] = found;
            _bySection[section.Index] = found.Hashes;
            foreach (var hash in found.Hashes)
                _counts[hash] = _counts.GetValueOrDefault(hash) + 1;
            foreach (var expansion in found.Expansions)
                AddImport(expansion);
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

    public static int HashOf(Record record, StoreKeyExpansions expansions) =>
        HashOf(record, placeholder => expansions.Of(placeholder.Path).Pattern);

    public bool Has(int hash) => _counts.ContainsKey(hash);

    public bool IsRepeated(int hash) => _counts[hash] > 1;

    public int[] HashesIn(Section section) => _bySection[section.Index];

    public IEnumerable<Record> RecordsWith(int hash) =>
        (
            _byHash ??= _manifest
                .Blocks.Select(DeclaredBy)
                .OfType<Record>()
                .Zip(_bySection.SelectMany(hashes => hashes))
                .ToLookup(pair => pair.Second, pair => pair.First)
        )[hash];

    /// <summary>Whether an edit to other files changed an alias or a constant that a store key of this file uses.</summary>
    public bool IsOutdatedBy(List<int> edited, StoreKeyExpansions expansions)
    {
        foreach (var file in edited)
        {
            if (_importedFiles.Contains(expansions.Set.Manifests[file].Name))
                return !_imports.Values.All(expansions.IsCurrent);
        }
        return false;
    }

    private static int HashOf(Record record, Func<Placeholder, StoreKeyPattern> expand) =>
        HashCode.Combine(record.Client, StoreKeyPattern.Of(record, expand).Shape);

    private static bool AreCurrent(Expansion[] used, StoreKeyExpansions expansions)
    {
        foreach (var expansion in used)
        {
            if (!expansions.IsCurrent(expansion))
                return false;
        }
        return true;
    }

    private static SectionHashes Compute(Section section, StoreKeyExpansions expansions)
    {
        List<int> hashes = [];
        HashSet<Expansion> used = [];
        var isReusable = true;
        var expand = (Placeholder placeholder) =>
        {
            // A short path on a top-level key can come to mean another top-level key.
            isReusable &= !placeholder.IsShort || placeholder.DeclaredOn != section.Keys[0];
            var expansion = expansions.Of(placeholder.Path);
            used.Add(expansion);
            return expansion.Pattern;
        };
        foreach (var block in section.Blocks)
        {
            if (DeclaredBy(block) is { } record)
                hashes.Add(HashOf(record, expand));
        }
        return new([.. hashes], [.. used], isReusable);
    }

    private void AddImport(Expansion expansion)
    {
        foreach (var name in expansion.Files)
        {
            if (name == _manifest.Name)
                continue;
            _importedFiles.Add(name);
            _imports[expansion.Path] = expansion;
        }
    }

    private sealed record SectionHashes(int[] Hashes, Expansion[] Expansions, bool IsReusable);
}
