using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>Recognises a block that is written slightly wrong, and so reads as something else that is valid.</summary>
internal static class Slips
{
    /// <summary>The property that one of an unknown name was probably meant to be, among those that its block could still take.</summary>
    public static PropertyKind? Meant(Property property)
    {
        var (block, dialect) = (property.Block, property.DeclaredOn.Manifest.Dialect);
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
        if (block.Entry.Value.Span.Length > 0 || block.DeclaredOn.Entry.Value is not YamlMapping { IsFlow: false } mapping)
            return [];
        var dialect = block.DeclaredOn.Manifest.Dialect;
        var following = mapping
            .Entries.SkipWhile(entry => entry.Name != block.Name)
            .Skip(1)
            .TakeWhile(entry => entry.Key.Span.Start > block.NameSpan.Start && dialect.PropertyNamed(block.Kind, entry.Name) is not null)
            .ToArray();
        return Array.Exists(following, IsTelling) ? following : [];

        bool IsTelling(YamlEntry entry) =>
            block.Kind == BlockKind.State
                ? entry is { Name: "type", Value: YamlScalar type } && Vocabulary.TypeNamed(type.Value) is not null
                : ClientIn(entry, dialect) is not ClientKind.Unknown;
    }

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
            key.Child(dialect.ClientProperty) is { } client
            && Vocabulary.ClientOf(ClientIn(client.Entry, dialect))?.UseIn(kind) is { } use
            && Array.Exists(use.Needs, need => key.Child(dialect.NameOf(need)) is not null)
            ? kind
            : null;
    }

    private static ClientKind ClientIn(YamlEntry entry, Dialect dialect) =>
        entry.Name == dialect.ClientProperty && entry.Value is YamlScalar name ? dialect.ClientNamed(name.Value, null) : ClientKind.Unknown;
}
