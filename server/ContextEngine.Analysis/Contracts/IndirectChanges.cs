using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Finds the changes to a key that come from an edit elsewhere: behind a placeholder, in an alias's target or in a record that it loads.</summary>
internal sealed class IndirectChanges(NormalizedSet before, NormalizedSet after, KeyMatch match, ValueDrift drift)
{
    private readonly RecordReaders _oldReaders = new(before);
    private readonly RecordReaders _newReaders = new(after);

    public IEnumerable<Change> Of(Key old, Key key)
    {
        Change?[] changes = [StoreKey(old, key), Connection(old, key), LoadedRecord(old, key), Fields(old, key)];
        return changes.OfType<Change>();
    }

    private static IEnumerable<string> FieldsOf(Key key) =>
        key.SelfAndDescendants.SelectMany(ValuePart.Of).Select(part => FieldPath.Relative(key.Path, part.Path));

    private Change? StoreKey(Key old, Key key)
    {
        if (
            before.PatternOf(old) is not { Client: not ClientKind.InMemory } was
            || was != after.PatternOf(key)
            || drift.Of(was.Setting.Keys) is not { } cause
        )
            return null;
        return new(
            key.Path,
            ChangeKind.Address,
            cause.IsCertain ? VersionBump.Major : VersionBump.Patch,
            $"The store key {MessageText.Code(was.Shown)} {(cause.IsCertain ? "changes" : "may change")}, because {cause.Reason}."
        );
    }

    private Change? Connection(Key old, Key key)
    {
        if (old.CoveringLoad is not { } oldLoad || key.CoveringLoad is not { } load)
            return null;
        var name = Vocabulary.PropertyOf(PropertyKind.Connection).Name;
        return
            before.SettingsOf(oldLoad).GetValueOrDefault(name) is { } was
            && was.Compared == after.SettingsOf(load).GetValueOrDefault(name)?.Compared
            && drift.OfSetting(was) is { } cause
            ? new(key.Path, ChangeKind.Source, VersionBump.Patch, $"The load may read another database, because {cause.Reason}.")
            : null;
    }

    private Change? LoadedRecord(Key old, Key key)
    {
        if (old.CoveringLoad is not { } oldLoad || key.CoveringLoad is not { } load || after.PatternOf(load) is not { } source)
            return null;
        if (before.PatternOf(oldLoad) != source || KeyParts.SourceOf(old) != KeyParts.SourceOf(key))
            return null;
        // The application may supply an InMemory value itself.
        if (source.Client == ClientKind.InMemory || _oldReaders.WritersOf(old).FirstOrDefault(HasLeft) is not { } writer)
            return null;
        return new(
            key.Path,
            ChangeKind.Source,
            VersionBump.Major,
            $"The load reads {MessageText.Code(source.Shown)}, where {MessageText.Code(writer)} is no longer stored."
        );

        bool HasLeft(Key was) =>
            !_newReaders
                .WritersOf(key)
                .Any(now => match.OldOf(now) is not { } same ? KeyParts.FieldOf(now) == KeyParts.FieldOf(was) : same == was);
    }

    // Declared children report their own removal. Map targets and the fields of an alias's target have no key to do so.
    private Change? Fields(Key old, Key key)
    {
        var (from, to) = (before.TargetOf(old), after.TargetOf(key));
        if (!to.IsCollection && new ValuePart(to).Origin is not { Source: null })
            return null;
        if (from != old && !old.IsLeaf)
            return null;
        var had = from == old ? ValuePart.Of(old).Select(part => part.Rest) : FieldsOf(from);
        var lost = had.Where(field => field.Length > 0 && !FieldsOf(to).Any(other => FieldPath.Overlap(field, other))).ToList();
        return lost.Count == 0
            ? null
            : new(key.Path, ChangeKind.Type, VersionBump.Major, $"Its value no longer contains {MessageText.List(lost)}.");
    }
}
