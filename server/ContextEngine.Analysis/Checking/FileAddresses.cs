using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>The records of one file that have a sound address, by a hash of their client and address.</summary>
internal sealed class FileAddresses
{
    private readonly Dictionary<int, int> _counts = [];
    private ILookup<int, Record>? _byHash;

    public FileAddresses(Manifest manifest)
    {
        foreach (var block in manifest.Blocks)
        {
            if (block.Record is not { Address: { Flaws: [], Value: Template address } } record || record.IsSame(block.Base?.Record))
                continue;
            var hash = HashOf(record.Client, address);
            InTextOrder.Add((hash, record));
            _counts[hash] = _counts.GetValueOrDefault(hash) + 1;
        }
    }

    public List<(int Hash, Record Record)> InTextOrder { get; } = [];

    public Dictionary<int, int>.KeyCollection Hashes => _counts.Keys;

    /// <summary>Where a record's address is written, or else the name of its store.</summary>
    public static TextSpan SpanOf(Record record) => record.Address?.Entry.Value.Span ?? record.Block.NameSpan;

    /// <summary>Whether two records are kept by one client. Where none serves them, their names decide.</summary>
    public static bool ShareClient(Record a, Record b) =>
        a.Client == b.Client
        && (a.Client != ClientKind.Unknown || string.Equals(a.Block.ClientName, b.Block.ClientName, StringComparison.OrdinalIgnoreCase));

    /// <summary>The address with every path made absolute and spelled in one way.</summary>
    public static string Spell(Record record) => ((Template)record.Address!.Value!).Spell(placeholder => $"${{{placeholder.Path}}}");

    public bool Has(int hash) => _counts.ContainsKey(hash);

    public bool IsRepeated(int hash) => _counts[hash] > 1;

    public IEnumerable<Record> With(int hash) => (_byHash ??= InTextOrder.ToLookup(pair => pair.Hash, pair => pair.Record))[hash];

    private static int HashOf(ClientKind client, Template address)
    {
        var hash = (int)client;
        for (var i = 0; i < address.Placeholders.Length; i++)
            hash = HashCode.Combine(hash, string.GetHashCode(address.TextBefore(i)), address.Placeholders[i].Path.GetHashCode());
        return HashCode.Combine(hash, string.GetHashCode(address.TextBefore(address.Placeholders.Length)), 0);
    }
}
