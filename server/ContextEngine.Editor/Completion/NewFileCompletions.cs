using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completion;

/// <summary>Suggests the first block of a YAML file that is not a manifest yet.</summary>
internal static class NewFileCompletions
{
    /// <summary>Returns null unless the user has typed <c>_</c>, the file is empty, or it has only bare keys and is beside manifests.</summary>
    /// <param name="file">The file, compiled as a manifest.</param>
    /// <param name="offset">The cursor.</param>
    /// <param name="neighbors">A set in the same folder, or null.</param>
    public static Suggestions? At(Manifest file, int offset, ManifestSet? neighbors)
    {
        var set = neighbors is { Dialect.KeysStartWithFileName: true } ? new ManifestSet([.. neighbors.Manifests, file]) : new([file]);
        if (
            CompletionSite.At(set, file, offset) is not { AtName: true, BlockName: null, InData: false } site
            || site.Typed.ContainsAny(" \t\"'")
        )
            return null;
        var isEmpty = file.Root.ChildCount == 0 && !file.HasSyntaxErrors;
        var isNew = isEmpty || (neighbors is not null && Array.TrueForAll(file.Keys, key => key.Default is null));
        if (site.Typed is not ['_', ..] && !(site.Typed is [] && isNew))
            return null;
        return new([.. BlockSuggestions.Names(site, neighbors?.Dialect)]);
    }
}
