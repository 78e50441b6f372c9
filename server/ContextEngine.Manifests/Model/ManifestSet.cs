using ContextEngine.Manifests.Language;

namespace ContextEngine.Manifests.Model;

internal enum LookupOutcome : byte
{
    Found,
    UnknownKey,
    UnknownFile,
    AmbiguousFile,
}

/// <summary>The result of looking up a key by its path.</summary>
/// <param name="Outcome">Whether the key was found, or why not.</param>
/// <param name="Reached">The deepest existing key on the path. Null if the file is unknown or ambiguous.</param>
internal readonly record struct Lookup(LookupOutcome Outcome, Key? Reached)
{
    public Key? Key => Outcome == LookupOutcome.Found ? Reached : null;
}

/// <summary>Manifests that can refer to each other's keys: those in one folder, or a single file in a dialect whose paths have no file name.</summary>
internal sealed class ManifestSet
{
    // The value is null if two files have the same name, such as shop.yml and shop.yaml.
    private readonly Dictionary<string, Manifest?> _byName;

    /// <summary>Creates a set. All manifests must have the same dialect. If that dialect has one file per set, pass only one.</summary>
    public ManifestSet(IEnumerable<Manifest> manifests)
    {
        Manifests = [.. manifests];
        Array.Sort(Manifests, (a, b) => string.CompareOrdinal(a.FileName, b.FileName));
        Dialect = Manifests is [var first, ..] ? first.Dialect : Dialect.State;
        _byName = new(Manifests.Length);
        foreach (var manifest in Manifests)
            _byName[manifest.Name] = _byName.ContainsKey(manifest.Name) ? null : manifest;
    }

    private ManifestSet(Manifest[] manifests, Dictionary<string, Manifest?> byName)
    {
        Manifests = manifests;
        Dialect = manifests[0].Dialect;
        _byName = byName;
    }

    public Dialect Dialect { get; }

    /// <summary>The manifests, in ordinal order of their file names.</summary>
    public Manifest[] Manifests { get; }

    /// <summary>If this is only a part of a set, collects the manifest names that paths start with and that the part lacks.</summary>
    public HashSet<string>? MissingNames { get; init; }

    /// <summary>The keys that can be looked up by their path.</summary>
    public IEnumerable<Key> Keys =>
        Manifests
            .Where(manifest => !IsAmbiguous(manifest.Name))
            .SelectMany(manifest => manifest.Keys)
            .Where(key => key.IsReachable && key.Path.Length > 0);

    /// <summary>The keys that a path can start with: the root of each file, or in the context dialect the children of the only root.</summary>
    public IEnumerable<Key> OutermostKeys =>
        Dialect.KeysStartWithFileName ? Manifests.Select(manifest => manifest.Root) : Manifests[0].Root.Children;

    /// <summary>The manifest with this name. Null if there is none, or more than one.</summary>
    public Manifest? Named(string name) => _byName.GetValueOrDefault(name);

    public bool IsAmbiguous(string name) => _byName.TryGetValue(name, out var manifest) && manifest is null;

    /// <summary>Returns a copy of the set with the manifest added. It replaces one with the same file name.</summary>
    public ManifestSet With(Manifest manifest)
    {
        if (Named(manifest.Name) is not { } old || old.FileName != manifest.FileName)
            return new([.. Manifests.Where(other => other.FileName != manifest.FileName), manifest]);
        Manifest[] manifests = [.. Manifests];
        manifests[Array.IndexOf(manifests, old)] = manifest;
        return new(manifests, new(_byName) { [manifest.Name] = manifest });
    }

    public ManifestSet Without(string fileName) => new(Manifests.Where(manifest => manifest.FileName != fileName));

    /// <summary>Looks up an absolute path. In a file with syntax errors, it searches the parts that parsed.</summary>
    public Lookup Find(ReadOnlySpan<char> path)
    {
        if (!Dialect.KeysStartWithFileName)
            return Manifests[0].Find(path);
        var name = path.IndexOf('.') is var dot and >= 0 ? path[..dot] : path;
        if (!_byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var manifest))
        {
            MissingNames?.Add(name.ToString());
            return new(LookupOutcome.UnknownFile, null);
        }
        return manifest?.Find(path) ?? new(LookupOutcome.AmbiguousFile, null);
    }

    /// <summary>Looks up the key that a well-formed placeholder refers to.</summary>
    public Lookup Find(Placeholder placeholder) => placeholder.ShortLookup ?? Find(placeholder.WrittenPath);

    /// <summary>The key that a placeholder refers to, or null if it is malformed or the key does not exist.</summary>
    public Key? Resolve(Placeholder placeholder) => placeholder.IsMalformed ? null : Find(placeholder).Key;
}
