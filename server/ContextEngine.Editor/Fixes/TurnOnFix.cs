using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Adds <c>many: true</c> or <c>convert: true</c> to a key.</summary>
internal static class TurnOnFix
{
    public static Fix? Of(ManifestSet set, QuickFix.TurnOn quickFix)
    {
        if (set.Find(quickFix.Key).Key is not { } key)
            return null;
        NewEntry[] entries = [new(set.Dialect.NameOf(quickFix.Property), "true")];
        var title = $"Add `{entries[0].Name}: true` to `{key.Path}`";
        if (quickFix.Pick is { } source)
            entries = [.. entries, new(set.Dialect.NameOf(PropertyKind.Pick), YamlText.Scalar(source, inFlow: true))];
        if (key.OwnBlock(quickFix.Block) is not { } block)
            return Fix.Of(title, EntryInsertion.OfBlock(key, new(set.Dialect.NameOf(quickFix.Block), "", entries)));
        // A property that is already written was turned off on purpose.
        return Array.Exists(block.OwnProperties, own => Array.Exists(entries, entry => entry.Name == own.Name))
            ? null
            : Fix.Of(title, EntryInsertion.Under(key.Manifest, block.Entry, first: false, entries));
    }
}
