using System.Buffers;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Rename;

/// <summary>The edits of a rename, or the reason why it was rejected.</summary>
internal sealed record RenamePlan(IReadOnlyList<FileEdits> Files, string? Error = null)
{
    /// <summary>The keys that get the new name.</summary>
    public HashSet<Key> Keys { get; init; } = [];

    public IReadOnlyList<UseEdits> Uses { get; init; } = [];

    /// <summary>What the rename changes beyond the edits. The user should confirm these first.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static RenamePlan Rejected(string reason) => new([], reason);
}

/// <summary>Renames a key or a file, and updates its references. A rename that would change what any path refers to is rejected.</summary>
internal static class Renames
{
    private static readonly SearchValues<char> NotInFileNames = SearchValues.Create("/\\:*?\"|");

    /// <summary>The key or file name at an offset, or null if nothing there can be renamed.</summary>
    public static Mention? Prepare(ManifestSet set, Manifest manifest, int offset) => Symbols.At(set, manifest, offset) as Mention;

    public static RenamePlan Plan(ManifestSet set, Key key, string name) => Plan(new RenameScope([set]), key, name);

    /// <summary>Computes the edits of a rename. For a file's root key, the caller must also move the file to <see cref="RenamedPath"/>.</summary>
    public static RenamePlan Plan(RenameScope scope, Key key, string name)
    {
        if (name == key.Name)
            return new([]);
        if (ValidateName(name, isFile: key.Parent is null) is { } invalid)
            return RenamePlan.Rejected(invalid);
        var keys = RenameGroup.Of(scope, key);
        if (keys.Select(each => WhyNotRenamable(scope, each, key, name)).FirstOrDefault(reason => reason is not null) is { } rejection)
            return RenamePlan.Rejected(rejection);

        List<FileEdits> files = [];
        foreach (var inSet in keys.GroupBy(each => scope.SetOf(each.Manifest)))
        {
            var edits = RenameEdits.Of(inSet.Key, [.. inSet], name);
            if (RenameCheck.FindSideEffect(inSet.Key, scope.StoresOf(inSet.Key), inSet.First(), name, edits) is { } change)
                return RenamePlan.Rejected(change);
            files.AddRange(edits);
        }
        if (files.Select(file => FindSharingConflict(scope, file, files)).FirstOrDefault(reason => reason is not null) is { } conflict)
            return RenamePlan.Rejected(conflict);
        RenamePlan plan = new([.. files.DistinctBy(file => scope.RealPathOf(file.Manifest))])
        {
            Keys = keys,
            Warnings = [.. RenameRisks.Of(scope, keys, name).Distinct()],
        };
        return UseRenames.AddTo(plan, scope, name);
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

    /// <summary>Why a key of the group cannot get the name, or null. <paramref name="chosen"/> is the key that the user renames.</summary>
    private static string? WhyNotRenamable(RenameScope scope, Key key, Key chosen, string name)
    {
        if (key.Parent?.Child(name) is { } sibling)
        {
            return key == chosen
                ? $"The key `{sibling.Path}` already exists."
                : $"The key `{sibling.Path}` already exists, and `{key.Path}` must keep the same name as `{chosen.Path}`.";
        }
        if (key.Entry.Key.Anchor is { } anchor)
            return $"The name `{key.Name}` has the YAML anchor `&{anchor}`. Remove the anchor first.";
        if (key.Parent is not null)
            return null;
        if (key != chosen)
            return $"A file that two sets share, or an alias, ties this name to the file {key.Manifest.Path}. Rename both by hand.";
        if (Array.Find(scope.SetOf(key.Manifest).Manifests, other => other.Name == name) is { } file)
            return $"The file {file.FileName} already exists.";
        return scope.RealPathOf(key.Manifest) == key.Manifest.Path && scope.CopiesOf(key.Manifest).FirstOrDefault() is { } link
            ? $"{link.Path} is a symbolic link to {key.Manifest.FileName}, and the rename would break it. Replace the link first."
            : null;
    }

    /// <summary>Why the edits of a file would not suit another set that links it, or null.</summary>
    private static string? FindSharingConflict(RenameScope scope, FileEdits file, List<FileEdits> files)
    {
        foreach (var copy in scope.CopiesOf(file.Manifest))
        {
            if (copy.Text.Content != file.Manifest.Text.Content)
                return $"{file.Manifest.Path} and {copy.Path} are one file, and it has unsaved changes. Save it first.";
            if (files.Find(other => other.Manifest == copy) is { } edits && !edits.Edits.SequenceEqual(file.Edits))
                return $"{file.Manifest.Path} and {copy.Path} are one file, and its two sets need different edits. Rename the key by hand.";
        }
        return null;
    }
}
