using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Breaks a cycle by adding a null block to a key whose inherited block refers to that same key.</summary>
internal static class EndInheritanceFix
{
    public static Fix? Of(ManifestSet set, QuickFix.EndInheritance quickFix)
    {
        if (set.Find(quickFix.Key).Key is not { } key || key.OwnBlock(quickFix.Block) is not null)
            return null;
        var block = set.Dialect.NameOf(quickFix.Block);
        return Fix.Of($"Write `{block}: null` on `{key.Path}`", EntryInsertion.OfBlock(key, new(block, "null")));
    }
}
