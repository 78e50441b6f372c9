using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Declares the key that a placeholder or map target refers to, and any missing ancestors.</summary>
internal static class CreateKeyFix
{
    public static Fix? Of(ManifestSet set, QuickFix.CreateKey quickFix)
    {
        if (set.Find(quickFix.Path) is not (LookupOutcome.UnknownKey, { } reached))
            return null;
        var names = quickFix.Path[reached.Path.Length..].TrimStart('.').Split('.');
        return CanBeKeys(names)
            ? Fix.Of($"Declare the key `{quickFix.Path}`", EntryInsertion.Under(reached, NewEntry.Nested(names)))
            : null;
    }

    public static bool CanBeKeys(string[] names) =>
        names.Length < Manifests.Limits.MaxNestingLevels && Array.TrueForAll(names, name => name is not ([] or ['_', ..]));
}
