using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>The effects of one block. All keys that inherit the block share one instance.</summary>
internal sealed record BlockEffects(Block Block, Effect[] Effects);

/// <summary>Computes the effects of a key's own store and load, without those of the keys that it depends on.</summary>
internal sealed partial class OwnEffects
{
    private readonly Dictionary<Block, BlockEffects> _loads = [];
    private readonly Dictionary<Record, (BlockEffects Read, BlockEffects Write)> _records = [];

    /// <summary>The key's effects in the order in which <c>get</c> performs them: read the record, load, write through.</summary>
    public BlockEffects[] Of(Key key)
    {
        if (key.IsAlias)
            return [];
        var load = key.CoveringLoad is { IsComplete: true, Error: null } block ? Of(block) : null;
        if (key.Record is not { Error: null } record)
            return load is null ? [] : [load];
        var (read, write) = Of(record);
        return load is null ? [read] : [read, load, write];
    }

    private BlockEffects Of(Block load) =>
        _loads.TryGetValue(load, out var known) ? known : _loads[load] = new(load, [.. EffectsOf(load).Distinct()]);

    private (BlockEffects Read, BlockEffects Write) Of(Record record)
    {
        if (_records.TryGetValue(record, out var known))
            return known;
        var read = AtStoreKey(record.Block, record.StoreKey is { } storeKey ? Pattern(storeKey) : record.Owner.Path);
        return _records[record] = (new(record.Block, [read]), new(record.Block, [new(EffectKind.Write, $"{read.KindName}:{read.Target}")]));
    }

    private static IEnumerable<Effect> EffectsOf(Block load) =>
        load.Client switch
        {
            ClientKind.Env => load.RowMap?.Sources.Select(name => Make(EffectKind.Env, name)) ?? [],
            ClientKind.Db => TablesOf(load).Select(table => Make(EffectKind.Select, table)),
            _ => [AtStoreKey(load, Pattern(load[Vocabulary.ClientOf(load.Client)?.StoreKeyProperty ?? PropertyKind.Key]))],
        };

    private static IEnumerable<string> TablesOf(Block load)
    {
        yield return load[PropertyKind.Table] is null && load[PropertyKind.Key]?.Value is Template key && DbRowKey.Of(key) is { } row
            ? row.Table
            : Pattern(load[PropertyKind.Table]);
        // The SQL is not parsed, so a subquery may read any table.
        if (load[PropertyKind.Where] is { } where && Subquery().IsMatch(Quoted().Replace(Pattern(where), "")))
            yield return "*";
    }

    private static Effect AtStoreKey(Block block, string storeKey) =>
        block.Client switch
        {
            ClientKind.InMemory => Make(EffectKind.Memory, storeKey),
            ClientKind.Kvs => Make(EffectKind.Kvs, storeKey),
            ClientKind.File => Make(EffectKind.File, storeKey),
            ClientKind.Http => Make(EffectKind.Http, HostOf(storeKey)),
            _ => Make(EffectKind.Store, block.ClientName ?? "*"),
        };

    private static string Pattern(Property? property) => (property?.Value as Template)?.Render(_ => "*") ?? "*";

    // A placeholder at the start of a URL may supply any scheme and host.
    private static string HostOf(string url) =>
        Authority().Match(Secrets.MaskUrls(url)) is { Success: true, Groups: [_, { Value: var authority }] }
            ? authority[(authority.LastIndexOf('@') + 1)..].ToLowerInvariant()
            : "*";

    // Characters that an effect comment cannot contain become `*`, so that every effect can be declared.
    private static Effect Make(EffectKind kind, string target)
    {
        target = Secrets.MaskUrls(target);
        var text = new StringBuilder(target.Length);
        for (var i = 0; i < target.Length; i++)
        {
            var isPlain =
                target[i] is not ('*' or ',' or '<' or '>' or '\u2028' or '\u2029')
                && !char.IsControl(target[i])
                && !(char.IsWhiteSpace(target[i]) && (i == 0 || i == target.Length - 1))
                && !target.AsSpan(i).StartsWith("${");
            if (isPlain || text is not [.., '*'])
                text.Append(isPlain ? target[i] : '*');
        }
        return new(kind, text.Length == 0 ? "*" : text.ToString());
    }

    [GeneratedRegex(@"^\s*[A-Za-z][A-Za-z*]*://([^/\\?#]*)")]
    private static partial Regex Authority();

    [GeneratedRegex(@"\bselect\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Subquery();

    [GeneratedRegex("'[^']*'")]
    private static partial Regex Quoted();
}
