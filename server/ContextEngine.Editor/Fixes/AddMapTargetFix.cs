using ContextEngine.Analysis;
using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Adds a missing leaf to its load's map.</summary>
internal static class AddMapTargetFix
{
    public static Fix? Of(ManifestSet set, QuickFix.AddMapTarget quickFix)
    {
        if (set.Find(quickFix.Key).Key is not { Load: { Map: { } map } load } key || key == map.Owner)
            return null;
        var target = MessageText.TargetFor(key, map);
        var written = load[PropertyKind.Map]!.Entry;
        // If the map is shared through an anchor, the other keys that use it would get the target too.
        if (
            key.Manifest.Blocks.Count(block =>
                Array.Exists(block.OwnProperties, own => own.Map is not null && own.Entry.Value.Span == written.Value.Span)
            ) > 1
        )
            return null;
        var entry = EntryFor(target, load.Client);
        return Fix.Of($"Add `{target}: {entry.Value}` to the map", EntryInsertion.Under(key.Manifest, written, first: false, entry));
    }

    public static NewEntry EntryFor(string target, ClientKind client) =>
        new(target, YamlText.Name(PropertyExamples.SourceOf(client == ClientKind.Db ? target.Replace('.', '_') : target, client)));
}
