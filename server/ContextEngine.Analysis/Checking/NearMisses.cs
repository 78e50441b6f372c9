using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>Recognizes typos and indentation errors that leave the YAML valid but change what a block means.</summary>
internal static class NearMisses
{
    /// <summary>The property that an unknown property name probably means, among those that the block does not have yet.</summary>
    public static PropertyKind? SuggestProperty(Property property)
    {
        var block = property.Block;
        var dialect = property.DeclaredOn.Manifest.Dialect;
        var absent = PropertiesOf(block).Where(name => !Array.Exists(block.OwnProperties, own => own.Name == name));
        var suggestion =
            property.Name == dialect.Other.ClientProperty && block.Kind != BlockKind.State
                ? absent.FirstOrDefault(name => name == dialect.ClientProperty)
                : NearestName.Among(absent, property.Name);
        return suggestion is null ? null : dialect.PropertyNamed(block.Kind, suggestion)!.Kind;
    }

    /// <summary>The names of the properties that the block's client reads.</summary>
    public static IEnumerable<string> PropertiesOf(Block block) =>
        Vocabulary
            .PropertiesOf(block.Kind)
            .Where(term => term.Kind == PropertyKind.Client || (block.Use?.Reads(term.Kind) ?? true))
            .Select(term => block.DeclaredOn.Manifest.Dialect.NameOf(term.Kind));

    /// <summary>The properties that follow an empty block without being indented under it, and so were parsed as keys.</summary>
    public static YamlEntry[] Unindented(Block block)
    {
        if (block.Entry.Value.Span.Length > 0)
            return [];
        var dialect = block.DeclaredOn.Manifest.Dialect;
        YamlEntry[] following =
        [
            .. EntriesAfter(block.Entry, block.DeclaredOn.Entry)
                .TakeWhile(entry => dialect.PropertyNamed(block.Kind, entry.Name) is not null),
        ];
        return Array.Exists(following, IsClearlyProperty) ? following : [];

        bool IsClearlyProperty(YamlEntry entry) =>
            block.Kind == BlockKind.State
                ? entry is { Name: "type", Value: YamlScalar type } && Vocabulary.TypeNamed(type.Value) is not null
                : ClientIn(entry, dialect) is not ClientKind.Unknown;
    }

    /// <summary>Like <see cref="Unindented"/> for a block that is not empty: the entries after it that look like its remaining properties.</summary>
    public static YamlEntry[] Outdented(Block block)
    {
        if (block.Entry.Value is not YamlMapping { IsFlow: false } written || written.Span.Start < block.NameSpan.End)
            return [];
        var absent = PropertiesOf(block).Where(name => !Array.Exists(block.OwnProperties, own => own.Name == name));
        return
        [
            .. EntriesAfter(block.Entry, block.DeclaredOn.Entry).TakeWhile(entry => !entry.Value.IsNull && absent.Contains(entry.Name)),
        ];
    }

    /// <summary>The map targets that follow an empty <c>map</c> without being indented under it, and so were parsed as properties.</summary>
    public static YamlEntry[] UnindentedTargets(Block block)
    {
        if (
            !block.Missing.Contains(PropertyKind.Map)
            || Array.Find(block.OwnProperties, own => own.Kind == PropertyKind.Map) is not { Entry.Value.Span.Length: 0 } map
        )
            return [];
        var known = PropertiesOf(block).ToArray();
        return
        [
            .. EntriesAfter(map.Entry, block.Entry)
                .TakeWhile(entry => entry.Value is YamlScalar { IsNull: false } && !known.Contains(entry.Name)),
        ];
    }

    /// <summary>A quick fix that indents the entries into <paramref name="parent"/>, aligned with its entries if it has any.</summary>
    public static QuickFix.Indent IndentFix(YamlEntry[] entries, YamlEntry parent, SourceText text) =>
        new(
            new(entries[0].Key.Span.Start, entries[^1].End),
            parent.Value.IsNull ? null : text.PositionOf(parent.Value.Span.Start).Column - text.PositionOf(entries[0].Key.Span.Start).Column
        );

    /// <summary>Detects a map entry written backwards: returns the unmapped leaf that its source names, if its target names no key.</summary>
    public static Key? KeyOfReversedEntry(LoadMap map, MapEntry entry)
    {
        if (entry.Entry.Value is not YamlScalar { Style: not (ScalarStyle.Literal or ScalarStyle.Folded) })
            return null;
        if (map.Owner.Child(entry.Target.Split('.', 2)[0]) is not null)
            return null;
        return map.Owner.Child(entry.Source) is { IsLeaf: true } key && map.NodeOf(key) is null && !IsTargetTypoOfSource(entry)
            ? key
            : null;
    }

    /// <summary>Detects a block written without its underscore: a key such as <c>load</c> with a client and a property that the client requires.</summary>
    public static BlockKind? WithoutUnderscore(Key key)
    {
        var dialect = key.Manifest.Dialect;
        BlockKind? named = null;
        if (dialect.LoadBlock.AsSpan(1).SequenceEqual(key.Name))
            named = BlockKind.Load;
        else if (dialect.StoreBlock.AsSpan(1).SequenceEqual(key.Name))
            named = BlockKind.Store;
        if (named is not { } kind || key.Parent is null || key.Parent.OwnBlock(kind) is not null)
            return null;
        if (key.Child(dialect.ClientProperty)?.Entry.Value is not YamlScalar { Value: var client })
            return null;
        var use = Vocabulary.ClientOf(dialect.ClientNamed(ClientFor(client) ?? client, null))?.PropertiesIn(kind);
        return use is not null && Array.Exists(use.Required, need => key.Child(dialect.NameOf(need)) is not null) ? kind : null;
    }

    /// <summary>The client for a product name or synonym that users often write instead, such as <c>KVS</c> for <c>redis</c>.</summary>
    public static string? ClientFor(string product) =>
        product.ToLowerInvariant() switch
        {
            "redis" or "valkey" or "cache" => "KVS",
            "database" or "sql" or "postgres" or "postgresql" or "pgsql" or "mysql" or "mariadb" or "sqlite" => "Db",
            "memory" or "request" => "InMemory",
            "environment" or "dotenv" => "Env",
            "api" or "rest" or "web" or "url" => "HTTP",
            "json" or "disk" => "File",
            "alias" => "State",
            _ => null,
        };

    // Stops at an entry that a YAML merge brings in, because that entry is written elsewhere.
    private static IEnumerable<YamlEntry> EntriesAfter(YamlEntry entry, YamlEntry parent) =>
        (parent.Value is YamlMapping { IsFlow: false } mapping ? mapping.Entries : [])
            .SkipWhile(each => each.Name != entry.Name)
            .Skip(1)
            .TakeWhile(each => each.Key.Span.Start > entry.Key.Span.Start && entry.Key.Span.Start >= parent.Value.Span.Start);

    // `nmae: name` is a typo in the target, while `HOST: host` is an entry written backwards.
    private static bool IsTargetTypoOfSource(MapEntry entry) =>
        entry.Target.Any(char.IsLower) && NearestName.Among([entry.Source], entry.Target) is not null;

    private static ClientKind ClientIn(YamlEntry entry, Dialect dialect) =>
        entry.Name == dialect.ClientProperty && entry.Value is YamlScalar name ? dialect.ClientNamed(name.Value, null) : ClientKind.Unknown;
}
