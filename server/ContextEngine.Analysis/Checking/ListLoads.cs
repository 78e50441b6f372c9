using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>What rules need to know about <c>many</c> and about lists in <c>where</c>.</summary>
internal static class ListLoads
{
    /// <summary>Whether a placeholder in <c>IN</c> or <c>ANY</c> refers to a key that is known to be a list.</summary>
    public static bool IsBoundAsList(FileCheck check, Placeholder placeholder) =>
        placeholder.ListBinding is not null
        && check.TargetOf(placeholder) is { CollectionType: ValueTypes.List } or { CompatibleTypes: ValueTypes.List };

    /// <summary>Offers <c>many: true</c> for each list that a load of one row fills. A child of a branch gets its own load, which picks its column.</summary>
    public static QuickFix[] ManyFixes(KnownQuery query)
    {
        var load = query.Load;
        return
        [
            .. from key in load.DeclaredOn.SelfAndDescendants
            where key.IsLeaf && key.CoveringLoad == load && MayBeList(key, load) && key.Rules?.ConvertTo is null
            let source = SourceTypes.EntryOf(load, key)?.Source
            where source is null ? key == load.Owner : query.Schema.FindColumn(query.Table!, source)?.Type != "list"
            select new QuickFix.TurnOn(key.Path, BlockKind.Load, PropertyKind.Many, key == load.Owner ? null : source),
        ];
    }

    // `pick: role` without a type is how a list of roles starts out.
    private static bool MayBeList(Key key, Block load) => KeyValues.TypeOf(key) is { } type ? type == "list" : load.Pick is not null;
}
