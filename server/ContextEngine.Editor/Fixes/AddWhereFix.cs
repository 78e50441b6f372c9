using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Adds a <c>where</c> to a load that has none.</summary>
internal static class AddWhereFix
{
    public static Fix? Of(ManifestSet set, QuickFix.AddWhere quickFix)
    {
        NewEntry where = new(set.Dialect.NameOf(PropertyKind.Where), YamlText.Scalar(quickFix.Condition, inFlow: true));
        // `where: null` was written on purpose.
        return
            set.Find(quickFix.Key).Key is { } key
            && key.OwnBlock(BlockKind.Load) is { } load
            && !Array.Exists(load.OwnProperties, own => own.Name == where.Name)
            ? Fix.Of($"Add `where: {quickFix.Condition}`", EntryInsertion.Under(key.Manifest, load.Entry, first: false, [where]))
            : null;
    }
}
