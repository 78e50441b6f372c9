using ContextEngine.Manifests.Language;

namespace ContextEngine.Manifests.Model;

internal enum LookupOutcome : byte
{
    Found,
    UnknownKey,
    UnknownFile,
    AmbiguousFile,
}

/// <summary>How far a path leads.</summary>
/// <param name="Outcome">Whether it names a key, or why not.</param>
/// <param name="Reached">The last key on the way. Null where the file is unknown or ambiguous.</param>
internal readonly record struct Lookup(LookupOutcome Outcome, Key? Reached)
{
    public Key? Key => Outcome == LookupOutcome.Found ? Reached : null;
}

/// <summary>The manifests that can name each other's keys: those of one folder, or one file whose keys start at its root.</summary>
internal sealed class ManifestSet
{
    // A name that two files claim has null.
    private readonly Dictionary<string, Manifest?> _byName;

    /// <summary>The manifests are all of one dialect. In a dialect where a file is a set, there is one.</summary>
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

    /// <summary>In the ordinal order of their file names.</summary>
    public Manifest[] Manifests { get; }

    /// <summary>The keys that can be asked for by their path.</summary>
    public IEnumerable<Key> Keys =>
        Manifests
            .Where(manifest => !IsAmbiguous(manifest.Name))
            .SelectMany(manifest => manifest.Keys)
            .Where(key => key.IsReachable && key.Path.Length > 0);

    /// <summary>The manifest that owns a name. Null where none does, or two do.</summary>
    public Manifest? Named(string name) => _byName.GetValueOrDefault(name);

    public bool IsAmbiguous(string name) => _byName.TryGetValue(name, out var manifest) && manifest is null;

    /// <summary>The set with a manifest added, or put in the place of the one with its file name.</summary>
    public ManifestSet With(Manifest manifest)
    {
        if (Named(manifest.Name) is not { } old || old.FileName != manifest.FileName)
            return new([.. Manifests.Where(other => other.FileName != manifest.FileName), manifest]);
        Manifest[] manifests = [.. Manifests];
        manifests[Array.IndexOf(manifests, old)] = manifest;
        return new(manifests, new(_byName) { [manifest.Name] = manifest });
    }

    public ManifestSet Without(string fileName) => new(Manifests.Where(manifest => manifest.FileName != fileName));

    /// <summary>Follows an absolute path. It also leads into a broken file, as far as that could be read.</summary>
    public Lookup Find(ReadOnlySpan<char> path)
    {
        if (!Dialect.KeysStartWithFileName)
            return Manifests[0].Find(path);
        var name = path.IndexOf('.') is var dot and >= 0 ? path[..dot] : path;
        if (!_byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var manifest))
            return new(LookupOutcome.UnknownFile, null);
        return manifest?.Find(path) ?? new(LookupOutcome.AmbiguousFile, null);
    }

    /// <summary>What a well-formed placeholder names.</summary>
    public Lookup Find(Placeholder placeholder) => placeholder.ShortLookup ?? Find(placeholder.Written);

    /// <summary>The key that a placeholder names, or null where it is malformed or names none.</summary>
    public Key? Resolve(Placeholder placeholder) => placeholder.IsMalformed ? null : Find(placeholder).Key;
}
