using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Rename;

/// <summary>Everything that a rename may have to edit.</summary>
/// <param name="Sets">The key's set, and any others that share a file with it.</param>
internal sealed record RenameScope(IReadOnlyList<ManifestSet> Sets)
{
    /// <summary>The path of the file that a manifest is, or links to.</summary>
    public Func<Manifest, string> RealPathOf { get; init; } = manifest => manifest.Path;

    /// <summary>The configuration's store names for a set.</summary>
    public Func<ManifestSet, IReadOnlyDictionary<string, ClientKind>?> StoresOf { get; init; } = _ => null;

    /// <summary>The files other than manifests that use keys.</summary>
    public IReadOnlyList<LinkedFile> Files { get; init; } = [];

    public ManifestSet SetOf(Manifest manifest) => Sets.First(set => set.Manifests.Contains(manifest));

    /// <summary>The other manifests that are the same file on disk.</summary>
    public IEnumerable<Manifest> CopiesOf(Manifest manifest) =>
        Sets.SelectMany(set => set.Manifests).Where(other => other != manifest && RealPathOf(other) == RealPathOf(manifest));
}
