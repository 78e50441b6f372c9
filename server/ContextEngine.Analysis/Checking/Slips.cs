using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>Recognises a block that is written slightly wrong, and so reads as something else that is valid.</summary>
internal static class Slips
{
    /// <summary>The property that one of an unknown name was probably meant to be, among those that its block could still take.</summary>
    public static PropertyKind? Meant(Property property)
    {
        var block = property.Block;
        var dialect = property.DeclaredOn.Manifest.Dialect;
        var unwritten = PropertiesOf(block).Where(name => !Array.Exists(block.Own, own => own.Name == name));
        var meant =
            property.Name == dialect.Other.ClientProperty && block.Kind != BlockKind.State
                ? unwritten.FirstOrDefault(name => name == dialect.ClientProperty)
                : NearestName.Among(unwritten, property.Name);
        return meant is null ? null : dialect.PropertyNamed(block.Kind, meant)!.Kind;
    }

    /// <summary>The names of the properties that the block's client reads.</summary>
    public static IEnumerable<string> PropertiesOf(Block block) =>
        Vocabulary
            .PropertiesOf(block.Kind)
            .Where(term => term.Kind == PropertyKind.Client || (block.Use?.Reads(term.Kind) ?? true))
            .Select(term => block.DeclaredOn.Manifest.Dialect.NameOf(term.Kind));

    /// <summary>The properties that follow an empty block at its own indentation, and so have become keys.</summary>
    public static YamlEntry[] Unindented(Block block)
    {
        if (block.Entry.Value.Span.Length > 0)
            return [];
        var dialect = block.DeclaredOn.Manifest.Dialect;
        YamlEntry[] following =
        [
            .. After(block.Entry, block.DeclaredOn.Entry).TakeWhile(entry => dialect.PropertyNamed(block.Kind, entry.Name) is not null),
        ];
        return Array.Exists(following, IsTelling) ? following : [];

        bool IsTelling(YamlEntry entry) =>
            block.Kind == BlockKind.State
                ? entry is { Name: "type", Value: YamlScalar type } && Vocabulary.TypeNamed(type.Value) is not null
                : ClientIn(entry, dialect) is not ClientKind.Unknown;
    }

    /// <summary>The same after a block that has other properties: those with a value that its client reads and it does not write.</summary>
    public static YamlEntry[] Outdented(Block block)
    {
        if (block.Entry.Value is not YamlMapping { IsFlow: false } written || written.Span.Start < block.NameSpan.End)
            return [];
        var unwritten = PropertiesOf(block).Where(name => !Array.Exists(block.Own, own => own.Name == name));
        return [.. After(block.Entry, block.DeclaredOn.Entry).TakeWhile(entry => !entry.Value.IsNull && unwritten.Contains(entry.Name))];
    }

    /// <summary>The targets that follow an empty <c>map</c> at its own indentation, and so have become properties.</summary>
    public static YamlEntry[] UnindentedTargets(Block block)
    {
        if (
            !block.Missing.Contains(PropertyKind.Map)
            || Array.Find(block.Own, own => own.Kind == PropertyKind.Map) is not { Entry.Value.Span.Length: 0 } map
        )
            return [];
        var known = PropertiesOf(block).ToArray();
        return
        [
            .. After(map.Entry, block.Entry).TakeWhile(entry => entry.Value is YamlScalar { IsNull: false } && !known.Contains(entry.Name)),
        ];
    }

    /// <summary>The remedy for such entries. They go as deep as the others in <paramref name="parent"/>, if it has any.</summary>
    public static Remedy.Indent Indenting(YamlEntry[] entries, YamlEntry parent, SourceText text) =>
        new(
            new(entries[0].Key.Span.Start, entries[^1].End),
            parent.Value.IsNull ? null : text.PositionOf(parent.Value.Span.Start).Column - text.PositionOf(entries[0].Key.Span.Start).Column
        );

    /// <summary>The leaf that an entry's source names, where its target names no key and the map leaves that leaf out.</summary>
    public static Key? KeyAsSource(LoadMap map, MapEntry entry) =>
        entry.Entry.Value is YamlScalar { Style: not (ScalarStyle.Literal or ScalarStyle.Folded) }
        && map.Owner.Child(entry.Target.Split('.', 2)[0]) is null
        && map.Owner.Child(entry.Source) is { IsLeaf: true } key
        && map.NodeOf(key) is null
        && !IsMisspeltSource(entry)
            ? key
            : null;

    /// <summary>The block that a key would be with an underscore, if it names a client and an address, map or connection for it.</summary>
    public static BlockKind? WithoutUnderscore(Key key)
    {
        var dialect = key.Manifest.Dialect;
        BlockKind? named =
            dialect.LoadBlock.AsSpan(1).SequenceEqual(key.Name) ? BlockKind.Load
            : dialect.StoreBlock.AsSpan(1).SequenceEqual(key.Name) ? BlockKind.Store
            : null;
        if (named is not { } kind || key.Parent is null || key.Parent.OwnBlock(kind) is not null)
            return null;
        return
            key.Child(dialect.ClientProperty)?.Entry.Value is YamlScalar { Value: var client }
            && Vocabulary.ClientOf(dialect.ClientNamed(ClientFor(client) ?? client, null))?.UseIn(kind) is { } use
            && Array.Exists(use.Needs, need => key.Child(dialect.NameOf(need)) is not null)
            ? kind
            : null;
    }

    /// <summary>People name the product, where the language names its kind.</summary>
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

    // What a merge brings in is written elsewhere, and ends the run.
    private static IEnumerable<YamlEntry> After(YamlEntry entry, YamlEntry parent) =>
        (parent.Value is YamlMapping { IsFlow: false } mapping ? mapping.Entries : [])
            .SkipWhile(each => each.Name != entry.Name)
            .Skip(1)
            .TakeWhile(each => each.Key.Span.Start > entry.Key.Span.Start && entry.Key.Span.Start >= parent.Value.Span.Start);

    // `nmae: name` is a slip of the finger, while `HOST: host` has a variable first.
    private static bool IsMisspeltSource(MapEntry entry) =>
        entry.Target.Any(char.IsLower) && NearestName.Among([entry.Source], entry.Target) is not null;

    private static ClientKind ClientIn(YamlEntry entry, Dialect dialect) =>
        entry.Name == dialect.ClientProperty && entry.Value is YamlScalar name ? dialect.ClientNamed(name.Value, null) : ClientKind.Unknown;
}
