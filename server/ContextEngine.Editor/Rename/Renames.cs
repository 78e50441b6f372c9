using System.Buffers;
using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Rename;

/// <summary>The edits of a rename, or the reason why it was rejected.</summary>
internal sealed record RenamePlan(IReadOnlyList<FileEdits> Files, string? Error = null)
{
    public static RenamePlan Rejected(string reason) => new([], reason);
}

/// <summary>Renames a key or a file, and updates its references. A rename that would change what any path refers to is rejected.</summary>
internal static class Renames
{
    private static readonly SearchValues<char> NotInFileNames = SearchValues.Create("/\\:*?\"|");

    /// <summary>The key or file name at an offset, or null if nothing there can be renamed.</summary>
    public static Mention? Prepare(ManifestSet set, Manifest manifest, int offset) => Symbols.At(set, manifest, offset) as Mention;

    /// <summary>Computes the edits of a rename. For a file's root key, the caller must also move the file to <see cref="RenamedPath"/>.</summary>
    public static RenamePlan Plan(ManifestSet set, Key key, string name)
    {
        if (name == key.Name)
            return new([]);
        var renamedKeys = References.KeysSharingDeclaration(key);
        if ((ValidateName(name, isFile: key.Parent is null) ?? FindNameConflict(set, renamedKeys, name)) is { } reason)
            return RenamePlan.Rejected(reason);
        if (key.Entry.Key.Anchor is { } anchor)
            return RenamePlan.Rejected($"The name `{key.Name}` has the YAML anchor `&{anchor}`. Remove the anchor first.");

        var files = RenameEdits.Of(set, renamedKeys, name);
        return RenameCheck.FindSideEffect(set, key, name, files) is { } change ? RenamePlan.Rejected(change) : new(files);
    }

    public static string RenamedPath(Manifest manifest, string name) =>
        string.Concat(manifest.Path.AsSpan()[..^manifest.FileName.Length], name, manifest.FileName.AsSpan(manifest.Name.Length));

    public static string? ValidateName(string name, bool isFile) =>
        name switch
        {
            "" => "The name cannot be empty.",
            _ when name.Contains('.') =>
                "A name cannot contain a dot, because dots separate the segments of a path. Enter only the last segment.",
            _ when !DottedName.IsName(name) || name.Any(char.IsControl) =>
                "A name cannot contain white space or any of $ { } < >, because a placeholder could not refer to it.",
            ['_', ..] when !isFile => "A key's name cannot start with `_`, which marks a block.",
            _ when isFile && name.AsSpan().ContainsAny(NotInFileNames) => "A file name cannot contain any of / \\ : * ? \" |.",
            _ => null,
        };

    private static string? FindNameConflict(ManifestSet set, HashSet<Key> keys, string name)
    {
        foreach (var key in keys)
        {
            if (key.Parent?.Child(name) is { } sibling)
                return $"The key `{sibling.Path}` already exists.";
            if (key.Parent is null && Array.Find(set.Manifests, other => other.Name == name) is { } file)
                return $"The file {file.FileName} already exists.";
        }
        return null;
    }
}
