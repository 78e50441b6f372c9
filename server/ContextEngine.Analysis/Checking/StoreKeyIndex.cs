using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>A hash table from store key to the files that use it. It is copy-on-write, so earlier analyses stay valid after an edit.</summary>
internal sealed class StoreKeyIndex
{
    private const int BucketCount = 4096;

    private readonly FileStoreKeys[] _files;
    private Entry?[] _buckets;

    private StoreKeyIndex(FileStoreKeys[] files, Entry?[] buckets)
    {
        _files = files;
        _buckets = buckets;
    }

    public FileStoreKeys this[int file] => _files[file];

    public static StoreKeyIndex Of(ManifestSet set)
    {
        var expansions = new StoreKeyExpansions(set);
        var index = new StoreKeyIndex(
            Array.ConvertAll(set.Manifests, manifest => new FileStoreKeys(manifest, null, expansions)),
            new Entry?[BucketCount]
        );
        for (var file = 0; file < set.Manifests.Length; file++)
        {
            foreach (var hash in index[file].Hashes)
                index.Add(hash, file);
        }
        return index;
    }

    /// <summary>The index after an edit. Files that use an added or removed store key are added to <paramref name="affected"/>.</summary>
    public StoreKeyIndex AfterEdit(List<int> edited, ManifestSet set, HashSet<int> affected)
    {
        var next = new StoreKeyIndex([.. _files], _buckets);
        var expansions = new StoreKeyExpansions(set);
        for (var file = 0; file < _files.Length; file++)
        {
            if (!edited.Contains(file) && !_files[file].IsOutdatedBy(edited, expansions))
                continue;
            affected.Add(file);
            var before = _files[file];
            var after = next._files[file] = new(set.Manifests[file], _files[file], expansions);
            foreach (var hash in before.Hashes)
            {
                if (!after.Has(hash))
                    PrepareToChange(hash).Remove(hash, file);
            }
            foreach (var hash in after.Hashes)
            {
                if (!before.Has(hash))
                    PrepareToChange(hash).Add(hash, file);
            }
        }
        return next;

        StoreKeyIndex PrepareToChange(int hash)
        {
            if (next._buckets == _buckets)
                next._buckets = [.. _buckets];
            affected.UnionWith(next.FilesWith(hash));
            return next;
        }
    }

    /// <summary>Whether a second record, in this file or another, has this hash. The hash must be one of the file's own.</summary>
    public bool IsShared(int hash, int file)
    {
        if (_files[file].IsRepeated(hash))
            return true;
        for (var entry = Bucket(hash); entry is not null; entry = entry.Next)
        {
            if (entry.Hash == hash && entry.File != file)
                return true;
        }
        return false;
    }

    public bool HasShared(int file)
    {
        foreach (var hash in _files[file].Hashes)
        {
            if (IsShared(hash, file))
                return true;
        }
        return false;
    }

    public List<int> FilesWith(int hash)
    {
        var files = new List<int>();
        for (var entry = Bucket(hash); entry is not null; entry = entry.Next)
        {
            if (entry.Hash == hash)
                files.Add(entry.File);
        }
        files.Sort();
        return files;
    }

    private ref Entry? Bucket(int hash) => ref _buckets[hash & (BucketCount - 1)];

    private void Add(int hash, int file) => Bucket(hash) = new(hash, file, Bucket(hash));

    private void Remove(int hash, int file)
    {
        var entry = Bucket(hash);
        for (Bucket(hash) = null; entry is not null; entry = entry.Next)
        {
            if (entry.Hash != hash || entry.File != file)
                Add(entry.Hash, entry.File);
        }
    }

    private sealed record Entry(int Hash, int File, Entry? Next);
}
