using ContextEngine.Analysis.Contracts;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>Adds a key's effective block to a card. Properties are grouped by the key that declares them.</summary>
internal static class BlockSection
{
    private const int MaxLines = 10;

    public static void Add(Card card, Key key, Block block)
    {
        var groups = block
            .Properties.Where(property => IsShown(key, block, property))
            .GroupBy(property => property.DeclaredOn)
            .OrderBy(group => !group.Any(property => property.Kind == PropertyKind.Client))
            .ToList();
        List<TextRun> heading = [TextRun.Strong(block.Name)];
        if (block.ClientName is { } client)
            heading.AddRange([" ", TextRun.Code(Phrases.Shorten(client, 60))]);
        var origin = groups is [var first, ..] ? first.Key : block.DeclaredOn;
        if (origin != key)
            heading.AddRange([" from ", TextRun.LinkTo(origin)]);

        var unused = UnusedReason(key, block);
        var inHeading =
            unused is null && groups.Count > 0
                ? groups[0].Where(property => HeadingDetailOf(key, block, property) is not null).ToList()
                : [];
        foreach (var property in inHeading)
            heading.AddRange(HeadingDetailOf(key, block, property)!);
        if ((unused ?? ErrorNoteOf(block)) is { } note)
            heading.AddRange([" · ", TextRun.Markdown(note)]);
        card.AddParagraph(heading);
        if (unused is not null)
            return;
        foreach (var group in groups.Take(MaxLines))
        {
            if (group.Key != origin)
                card.AddParagraph(group.Key == key ? ["and declared on this key"] : ["and from ", TextRun.LinkTo(group.Key)]);
            card.AddListing(Truncate(group.Except(inHeading).SelectMany(property => LinesOf(key, block, property)), 2 * MaxLines, ""));
        }
    }

    /// <summary>Adds the key's block of the given kind, or names the key whose null block ends the inheritance.</summary>
    public static void Add(Card card, Key key, BlockKind kind)
    {
        if (key.EffectiveBlock(kind) is { } block)
        {
            Add(card, key, block);
            return;
        }
        for (var at = key; at is not null; at = at.Parent)
        {
            if (at.OwnBlock(kind) is not { } ended)
                continue;
            card.AddParagraph(
                at == key ? [TextRun.Strong(ended.Name), " none"] : [TextRun.Strong(ended.Name), " none, from ", TextRun.LinkTo(at)]
            );
            return;
        }
    }

    /// <summary>A property's short form for the heading, or null. Editors show only about ten lines of a hover without scrolling.</summary>
    private static TextRun[]? HeadingDetailOf(Key key, Block block, Property property) =>
        property switch
        {
            { Kind: PropertyKind.Ttl, Value: { } ttl } => [$" · {property.Name} ", TextRun.Code(ValueText.Of(ttl, isSecret: false))],
            { Kind: PropertyKind.Pick, Map: not null, Text: { } source } =>
            [
                $" · {SourceNoun(block.Client)} ",
                TextRun.Code(Phrases.Shorten(source, 60)),
            ],
            { Kind: PropertyKind.Many } when block.IsMany => [" · a list"],
            { Map: not null } when block.IsMany => null,
            { Map: { } map } when Mentions.EntryFilling(map, key) is { Source: not "" } entry =>
            [
                $" · {SourceNoun(block.Client)} ",
                TextRun.Code(Phrases.Shorten(entry.Source, 60)),
            ],
            // The card already links to the branch's children, and each child's card names its source.
            { Map: { } map } when !key.IsLeaf && EntriesUnder(map.NodeOf(key)).Count() is > 1 and var count =>
            [
                $" · {Phrases.Count(count, SourceNoun(block.Client))}",
            ],
            _ => null,
        };

    /// <summary>The client's term for what a map entry reads.</summary>
    public static string SourceNoun(ClientKind client) =>
        client switch
        {
            ClientKind.Db => "column",
            ClientKind.Env => "variable",
            _ => "field",
        };

    private static bool IsShown(Key key, Block block, Property property) =>
        property.Kind switch
        {
            PropertyKind.Client => true,
            PropertyKind.Other => key.Manifest.Dialect.AllowsCustomNames && block.Kind != BlockKind.State,
            PropertyKind.Default => false,
            var kind when Vocabulary.IsConstraint(kind) => property.DeclaredOn == key,
            // Only the key that owns a record sets its TTL. A TTL on a field is ignored.
            var kind when Record.IsExpiry(kind) && block.Record is { } record => record.ExpiresBy(property),
            var kind => block.Reads(kind),
        };

    private static string? UnusedReason(Key key, Block block) =>
        block.Kind switch
        {
            BlockKind.Store when key.IsAlias => "not read, because this key is an alias",
            BlockKind.Load when !block.Covers(key) => "its `map` does not fill this key",
            _ => null,
        };

    private static string? ErrorNoteOf(Block block)
    {
        if (block.IsUnsupported)
            return "this client cannot be a store";
        var dialect = block.DeclaredOn.Manifest.Dialect;
        return block.IsComplete ? null : $"missing {string.Join(", ", block.Missing.Select(kind => $"`{dialect.NameOf(kind)}`"))}";
    }

    /// <summary>Renders a property as lines of YAML. For a map, only the entries that affect the key are shown.</summary>
    public static IEnumerable<string> LinesOf(Key key, Block block, Property property)
    {
        if (property.Kind == PropertyKind.Client)
            return [];
        if (property.Kind == PropertyKind.Enum && property.DeclaredOn.Rules?.EnumText is { } values)
            return [$"{property.Name}: [{values}]"];
        if (property is { Kind: PropertyKind.Map, Map: { } map })
        {
            var entries = EntriesUnder(block.IsMany ? map.Root : map.NodeOf(key))
                .Select(entry => $"  {YamlText.Name(entry.Target)}: {YamlText.Scalar(entry.Source, false)}");
            return [$"{property.Name}:", .. Truncate(entries, MaxLines, "  ")];
        }
        if (property is { Kind: PropertyKind.Headers, Value: ObjectExpression headers })
        {
            var lines = headers.Fields.Select(header =>
                $"  {header.Name}: {ValueText.Of(header.Value, Secrets.IsSecretHeader(header.Name))}"
            );
            return [$"{property.Name}:", .. Truncate(lines, MaxLines, "  ")];
        }
        var isSecret =
            property.Kind == PropertyKind.Other
                ? Secrets.IsSecretName(property.Name)
                : block.Client == ClientKind.State && (Secrets.IsSecret(key) || Secrets.IsSecret(property.DeclaredOn));
        return
        [
            $"{property.Name}: {(property.Value is { } value ? ValueText.Of(value, isSecret) : Phrases.Shorten(property.Text ?? "…", 60))}",
        ];
    }

    private static IEnumerable<MapEntry> EntriesUnder(MapNode? node) => node is null ? [] : KeyParts.EntriesUnder(node);

    private static List<string> Truncate(IEnumerable<string> lines, int maxLines, string indent)
    {
        var first = lines.Take(maxLines + 1).Select(line => Phrases.Shorten(line, 300)).ToList();
        if (first.Count > maxLines)
            first[maxLines] = $"{indent}# …";
        return first;
    }
}
