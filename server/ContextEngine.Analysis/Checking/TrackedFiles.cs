using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>A rule's view of the files in the set. Each member records the dependency that its result has.</summary>
internal sealed class TrackedFiles(SetCheck check, DependencyTracker tracker, int file)
{
    private bool? _mayShareAnyStoreKey;

    /// <summary>The manifest names, each once. No edit changes them: when a file is added or removed, every file is checked again.</summary>
    public IEnumerable<string> Names
    {
        get
        {
            tracker.HasSearchedSet = true;
            return Set.Manifests.Select(manifest => manifest.Name).Distinct();
        }
    }

    /// <summary>Every manifest. The file is then checked again after every edit in the set, so prefer a narrower member.</summary>
    public Manifest[] All
    {
        get
        {
            tracker.TrackAllFiles();
            return Set.Manifests;
        }
    }

    /// <summary>False if <see cref="MayShareStoreKey"/> is false for every record of the file, so that a rule can return early.</summary>
    public bool MayShareAnyStoreKey => _mayShareAnyStoreKey ??= check.StoreKeys.HasShared(file);

    private ManifestSet Set => check.Graph.Set;

    /// <summary>Whether several files have this manifest name. Like <see cref="Names"/>, no edit changes it.</summary>
    public bool IsAmbiguous(string name) => Set.IsAmbiguous(name);

    /// <summary>The manifests with this name: several if it is ambiguous.</summary>
    public Manifest[] Named(string name) => [.. Set.Manifests.Where(manifest => manifest.Name == name).Select(tracker.Track)];

    /// <summary>Looks up an absolute path.</summary>
    public Lookup Find(string path) => Track(Set.Find(path));

    /// <summary>Looks up the path of a well-formed placeholder.</summary>
    public Lookup Find(Placeholder placeholder) => Track(Set.Find(placeholder));

    /// <summary>
    /// Whether another record may have the same store key as this one, which comes from <see cref="FileStoreKeys.DeclaredBy"/>.
    /// <see cref="StoreKeyIndex"/> makes the section dirty when the answer changes.
    /// </summary>
    public bool MayShareStoreKey(Record record) => check.StoreKeys.IsShared(FileStoreKeys.HashOf(record, check.Expansions), file);

    /// <summary>The records of all files whose client and store key shape have the same hash as this record's, including itself.</summary>
    public IEnumerable<Record> RecordsWithSameHash(Record record)
    {
        tracker.HasSearchedSet = true;
        var hash = FileStoreKeys.HashOf(record, check.Expansions);
        foreach (var other in check.StoreKeys.FilesWith(hash))
        {
            tracker.Track(Set.Manifests[other]);
            foreach (var found in check.StoreKeys[other].RecordsWith(hash))
                yield return found;
        }
    }

    private Lookup Track(Lookup lookup)
    {
        // Even a path that ends in the current section may come to mean a key in another one.
        if (lookup.Reached is { } reached)
            tracker.Track(reached.Manifest);
        return lookup;
    }
}
