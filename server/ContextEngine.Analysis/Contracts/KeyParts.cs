using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Finds the part of a record, or of a load's result, that belongs to a key.</summary>
internal static class KeyParts
{
    /// <summary>The record that a <c>get</c> of the key reads. Null for an alias, which never reads its store.</summary>
    public static Record? RecordOf(Key key) => key.IsAlias ? null : key.Record;

    /// <summary>The key's path within its record. Empty for the record's owner.</summary>
    public static string FieldOf(Key key) => key.Record is { } record ? PathFrom(record.Owner, key) : "";

    /// <summary>The columns, variables or fields that the key is loaded from, without those of its children.</summary>
    public static string SourceOf(Key key)
    {
        if (key.CoveringLoad is not { } load)
            return "";
        if (load.Map?.NodeOf(key) is not { } node)
            return FieldPath.Join(RowSourceOf(load), PathFrom(load.Owner, key));
        if (node.Entry is { } entry)
            return entry.Source + PathFrom(load.Owner, key)[entry.Target.Length..];
        var undeclared = node.Children.Where(child => key.Child(child.Name) is null).SelectMany(EntriesUnder);
        return string.Join(", ", undeclared.Select(each => $"{each.Target}: {each.Source}").Order(StringComparer.Ordinal));
    }

    /// <summary>What a load with <c>pick</c> or <c>many</c> reads, such as <c>email</c> or <c>[id: role_id]</c>. Empty for any other load.</summary>
    public static string RowSourceOf(Block load)
    {
        if (!load.IsMany)
            return load.Pick?.Source ?? "";
        var entries = load.RowMap?.Entries.Select(entry => $"{entry.Target}: {entry.Source}").Order(StringComparer.Ordinal);
        return $"[{load.Pick?.Source ?? string.Join(", ", entries ?? Enumerable.Empty<string>())}]";
    }

    /// <summary>The canonical name of the block's client, however the manifest writes it.</summary>
    public static string ClientOf(Block block) => Vocabulary.ClientOf(block.Client)?.Name ?? block.ClientName ?? "";

    /// <summary>The block's properties that configure the client. The map, the TTL and the store key are compared separately.</summary>
    public static IEnumerable<Property> SettingsOf(Block block) =>
        block
            .Properties.Where(property =>
                property.Kind switch
                {
                    PropertyKind.Client or PropertyKind.Map or PropertyKind.Ttl => false,
                    PropertyKind.Many or PropertyKind.Pick => property.Value is not null, // Only for an application's own store.
                    PropertyKind.Key or PropertyKind.Url when block.Kind == BlockKind.Store => false,
                    PropertyKind.Other => block.DeclaredOn.Manifest.Dialect.AllowsCustomNames,
                    var kind => block.Reads(kind),
                }
            )
            .OrderBy(property => property.Name, StringComparer.Ordinal);

    private static string PathFrom(Key owner, Key key) => FieldPath.Relative(owner.Path, key.Path);

    public static IEnumerable<MapEntry> EntriesUnder(MapNode node) =>
        node.Entry is { } entry ? [entry] : node.Children.SelectMany(EntriesUnder);
}
