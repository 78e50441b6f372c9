using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>The records of one file that have a sound address, by a hash of their client and address.</summary>
internal sealed class FileAddresses
{
    private readonly Dictionary<int, List<Record>> _records = [];

    public FileAddresses(Manifest manifest)
    {
        foreach (var block in manifest.Blocks)
        {
            if (block.Record is not { Address: { Flaws: [], Value: Template address } } record || record.IsSame(block.Base?.Record)) continue;
            var hash = HashOf(record.Client, address);
            if (_records.TryGetValue(hash, out var records)) records.Add(record);
            else _records[hash] = [record];
        }
    }

    public Dictionary<int, List<Record>>.KeyCollection Hashes => _records.Keys;

    public List<Record> this[int hash] => _records[hash];

    public bool Has(int hash) => _records.ContainsKey(hash);

    /// <summary>Whether two records are kept by one client. Where none serves them, their names decide.</summary>
    public static bool ShareClient(Record a, Record b) => a.Client == b.Client
        && (a.Client != ClientKind.Unknown || string.Equals(a.Block.ClientName, b.Block.ClientName, StringComparison.OrdinalIgnoreCase));

    /// <summary>The address with every path made absolute and spelled in one way.</summary>
    public static string Spell(Record record) => ((Template)record.Address!.Value!).Spell(placeholder => $"${{{placeholder.Path}}}");

    private static int HashOf(ClientKind client, Template address)
    {
        var hash = (int)client;
        for (var i = 0; i < address.Placeholders.Length; i++)
            hash = HashCode.Combine(hash, string.GetHashCode(address.TextBefore(i)), address.Placeholders[i].Path.GetHashCode());
        return HashCode.Combine(hash, string.GetHashCode(address.TextBefore(address.Placeholders.Length)), 0);
    }
}
