using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Finds the loads that read a record of another key in the same set. No placeholder shows such a dependency.</summary>
internal sealed class RecordReaders(NormalizedSet set)
{
    /// <summary>The keys that store what a key's load reads.</summary>
    public IEnumerable<Key> WritersOf(Key key) =>
        key.CoveringLoad is { } load && set.PatternOf(load) is { } pattern
            ? set.OwnersByShape[pattern.Shape]
                .SelectMany(owner => ValuePart.Of(key).Select(part => ValuePart.InRecord(owner, part.Origin?.Source ?? "").Key))
                .Where(writer => writer != key)
                .Distinct()
            : [];

    /// <summary>For each stored key, the keys that load it.</summary>
    public ILookup<Key, Key> ByWriter() =>
        set.Set.Keys.SelectMany(WritersOf, (reader, writer) => (reader, writer)).ToLookup(pair => pair.writer, pair => pair.reader);
}
