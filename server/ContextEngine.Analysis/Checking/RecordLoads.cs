using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>Finds the loads whose values <c>get</c> writes to a record.</summary>
internal static class RecordLoads
{
    /// <summary>For each such load, the topmost key of the record that it fills.</summary>
    public static IEnumerable<Key> Of(Record record) =>
        record
            .Owner.Descendants.Where(key => key.CoveringLoad != key.Parent!.CoveringLoad)
            .Prepend(record.Owner)
            .Where(key =>
                key is { CoveringLoad: { IsComplete: true } load, IsAlias: false } && record.IsSame(key.Record) && Writes(key, record, load)
            );

    /// <summary>False for a map whose targets are all stored elsewhere, or not at all: it writes nothing to the record of its branch.</summary>
    public static bool Writes(Key key, Record record, Block load) =>
        key.IsLeaf
        || load.Map?.NodeOf(key) is not { Entry: null } node
        || node.Children.Exists(target =>
            key.Child(target.Name) is not { } child
            || (record.IsSame(child.Record) && child.CoveringLoad == load && Writes(child, record, load))
        );
}
