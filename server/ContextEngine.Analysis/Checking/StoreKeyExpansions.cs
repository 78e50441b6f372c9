using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>What a placeholder in a store key expands to. It has no reference to the model, so later analyses can reuse it.</summary>
internal sealed class Expansion(string path, StoreKeyPattern pattern, string[] files)
{
    public string Path { get; } = path;

    public StoreKeyPattern Pattern { get; } = pattern;

    /// <summary>The names of the manifests that were read.</summary>
    public string[] Files { get; } = files;

    /// <summary>The key's section, if nothing else was read. While that is unchanged, so is the pattern.</summary>
    public (string Name, SectionSummary Summary)? OnlySection { get; init; }
}

/// <summary>Expands the placeholders of store keys for <see cref="StoreKeyIndex"/>, each path once. It is not thread-safe.</summary>
internal sealed class StoreKeyExpansions(ManifestSet set)
{
    private readonly Dictionary<string, Expansion> _byPath = [];

    public ManifestSet Set => set;

    public Expansion Of(string path) => _byPath.TryGetValue(path, out var known) ? known : _byPath[path] = Expand(path);

    /// <summary>Whether an expansion from an earlier version of the set is still right. If possible, it compiles no section to tell.</summary>
    public bool IsCurrent(Expansion earlier)
    {
        if (earlier.OnlySection is var (name, summary) && set.Named(earlier.Files[0])?.SectionNamed(name)?.Summary == summary)
            return true;
        var now = Of(earlier.Path);
        return now.Pattern == earlier.Pattern && now.Files.SequenceEqual(earlier.Files);
    }

    private Expansion Expand(string path)
    {
        List<string> files = [];
        var lookups = 0;
        var key = Read(set.Find(path));
        var pattern = StoreKeyPattern.Of(path, key, placeholder => placeholder.IsMalformed ? null : Read(set.Find(placeholder)));
        var section = lookups == 1 && key is { Parent: not null } ? key.Manifest.SectionOfKey(key.Index) : null;
        return new(path, pattern, [.. files]) { OnlySection = section is { Index: > 0 } ? (section.Entry.Name, section.Summary) : null };

        Key? Read(Lookup lookup)
        {
            lookups++;
            if (lookup.Reached?.Manifest.Name is { } name && !files.Contains(name))
                files.Add(name);
            return lookup.Key;
        }
    }
}
