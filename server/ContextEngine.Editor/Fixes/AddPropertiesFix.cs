using ContextEngine.Analysis;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>Adds a block's missing properties with example values. A new map gets an entry for each leaf under its key.</summary>
internal static class AddPropertiesFix
{
    private const int MaxTargets = 100;

    public static Fix? Of(Manifest manifest, Diagnostic diagnostic, QuickFix.AddProperties quickFix)
    {
        if (Array.Find(manifest.Blocks, block => block.NameSpan == diagnostic.Span) is not { } block)
            return null;
        var client = block.Client == ClientKind.None ? LikelyClient(block) : block.Client;
        PropertyKind[] missing =
            block.Client != ClientKind.None
                ? quickFix.Missing
                :
                [
                    PropertyKind.Client,
                    .. manifest.Dialect.PropertiesOf(client, block.Kind, false)!.Required.Where(need => block.Find(need) is null),
                ];

        var edits = new List<TextEdit>();
        var added = new List<NewEntry>();
        foreach (var entry in missing.Select(kind => EntryFor(block, kind, client)))
        {
            // If the property is already there without a value, fill it in.
            if (Array.Find(block.OwnProperties, own => own.Name == entry.Name) is not { Entry: var empty })
                added.Add(entry);
            else if (Fill(manifest, empty, entry) is { } filled)
                edits.AddRange(filled.Edits);
            else
                return null;
        }
        if (added.Count > 0)
        {
            if (EntryInsertion.Under(manifest, block.Entry, first: block.Client == ClientKind.None, [.. added]) is not { } insertion)
                return null;
            edits.AddRange(insertion.Edits);
        }
        return new($"Add {string.Join(", ", missing.Select(kind => $"`{manifest.Dialect.NameOf(kind)}`"))}", FileEdits.Of(manifest, edits));
    }

    private static FileEdits? Fill(Manifest manifest, YamlEntry empty, NewEntry entry)
    {
        if (entry.Children.Length > 0)
            return EntryInsertion.Under(manifest, empty, first: false, entry.Children);
        if (WrittenEntries.IsAliased(empty))
            return null;
        var end = Math.Max(empty.End, Layout.AfterColon(manifest.Text, empty));
        return new(manifest, [new(new(empty.Key.Span.End, end), $": {entry.Value}")]);
    }

    /// <summary>Guesses the client: the one that uses the most existing properties, then misses the fewest. For a store, KVS wins a tie.</summary>
    private static ClientKind LikelyClient(Block block) =>
        Vocabulary
            .Clients.Where(client => client.PropertiesIn(block.Kind) is not null)
            .OrderByDescending(client => block.Properties.Count(property => client.PropertiesIn(block.Kind)!.Reads(property.Kind)))
            .ThenBy(client => client.PropertiesIn(block.Kind)!.Required.Count(need => block.Find(need) is null))
            .ThenBy(client => block.Kind == BlockKind.Store && client.Kind != ClientKind.Kvs)
            .First()
            .Kind;

    private static NewEntry EntryFor(Block block, PropertyKind kind, ClientKind client)
    {
        var key = block.DeclaredOn;
        var name = key.Manifest.Dialect.NameOf(kind);
        if (kind == PropertyKind.Map)
            return new(name, "", [.. TargetsUnder(key).Select(target => AddMapTargetFix.EntryFor(target, client))]);
        var selectors = block.Kind == BlockKind.Store && kind is PropertyKind.Key or PropertyKind.Url ? SelectorsOf(key) : [];
        if (selectors.Count > 0 && Vocabulary.ClientOf(client) is { IsShared: true })
        {
            var storeKey = client switch
            {
                ClientKind.Kvs => string.Join(':', [key.Path, .. selectors]),
                ClientKind.File => $"{string.Join('-', [key.Path, .. selectors])}.json",
                _ => string.Join('/', [PropertyExamples.Of(kind, client), .. selectors]),
            };
            return new(name, YamlText.Quoted(storeKey));
        }
        return new(
            name,
            (kind, client) switch
            {
                (PropertyKind.Client, _) => Vocabulary.ClientOf(client)!.Name,
                (PropertyKind.Table, _) when key.Name.Length > 0 => YamlText.Name(key.Name),
                (PropertyKind.Key, ClientKind.Kvs or ClientKind.InMemory) when key.Path.Length > 0 => YamlText.Name(key.Path),
                _ => PropertyExamples.Of(kind, client),
            }
        );
    }

    /// <summary>The placeholders that select what the key loads. Without them, a new store key would be the same for every user.</summary>
    private static List<string> SelectorsOf(Key key) =>
        [
            .. (key.CoveringLoad?.Placeholders ?? [])
                .Where(used => !used.IsMalformed && !Secrets.IsInCredential(used) && !Secrets.IsSecretName(used.Path))
                .Where(used => used.Start > 0 || used.Property?.Kind is not (PropertyKind.Connection or PropertyKind.Url))
                .Select(used => $"${{{used.Path}}}")
                .Distinct(),
        ];

    /// <summary>The leaves that a new map should fill. Leaves whose default has a placeholder are computed, so they are skipped.</summary>
    public static IEnumerable<string> TargetsUnder(Key key) =>
        key
            .Descendants.Where(under => under is { IsLeaf: true, IsReachable: true, Name: not "" } && under.Load == key.Load)
            .Where(leaf => leaf.Default is not { Placeholders: [_, ..] })
            .Select(leaf => leaf.Path[key.Path.Length..].TrimStart('.'))
            .Take(MaxTargets)
            .DefaultIfEmpty("name");
}
