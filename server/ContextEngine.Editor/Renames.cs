using System.Buffers;
using ContextEngine.Editor.Positions;
using ContextEngine.Editor.Renaming;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor;

/// <summary>The edits of a rename, or why there are none.</summary>
internal sealed record RenamePlan(IReadOnlyList<FileEdits> Files, string? Refusal = null)
{
    public static RenamePlan Refused(string reason) => new([], reason);
}

/// <summary>Renames a key, or a file, and every path that names it. No path ever comes to mean another key.</summary>
internal static class Renames
{
    private static readonly SearchValues<char> NotInFileNames = SearchValues.Create("/\\:*?\"|");

    /// <summary>The name at a position, if it is a key's or a file's.</summary>
    public static Mention? Prepare(ManifestSet set, Manifest manifest, int offset) => Symbols.At(set, manifest, offset) as Mention;

    /// <summary>For a file's root, the plan holds the edits alone: the caller moves the file to <see cref="PathAfter"/>.</summary>
    public static RenamePlan Plan(ManifestSet set, Key key, string name)
    {
        if (name == key.Name)
            return new([]);
        var twins = References.Twins(key);
        if ((WhyBad(name, isFile: key.Parent is null) ?? WhyTaken(set, twins, name)) is { } reason)
            return RenamePlan.Refused(reason);
        if (key.Entry.Key.Anchor is { } anchor)
            return RenamePlan.Refused($"The name `{key.Name}` is also the anchor `&{anchor}`. Remove that first.");

        var files = RenameEdits.Of(set, twins, name);
        return RenameCheck.WhatChanges(set, key, name, files) is { } change ? RenamePlan.Refused(change) : new(files);
    }

    public static string PathAfter(Manifest manifest, string name) =>
        string.Concat(manifest.Path.AsSpan()[..^manifest.FileName.Length], name, manifest.FileName.AsSpan(manifest.Name.Length));

    public static string? WhyBad(string name, bool isFile) =>
        name switch
        {
            "" => "The name cannot be empty.",
            _ when name.Contains('.') => "A name cannot hold a dot, which separates the names of a path. Give the last name alone.",
            _ when !DottedName.IsName(name) || name.Any(char.IsControl) =>
                "A name cannot hold white space or any of $ { } < >, or no placeholder could spell it.",
            ['_', ..] when !isFile => "A key's name cannot start with `_`, which marks a block.",
            _ when isFile && name.AsSpan().ContainsAny(NotInFileNames) => "A file's name cannot hold any of / \\ : * ? \" |.",
            _ => null,
        };

    private static string? WhyTaken(ManifestSet set, HashSet<Key> keys, string name)
    {
        foreach (var key in keys)
        {
            if (key.Parent?.Child(name) is { } sibling)
                return $"The name is taken: `{sibling.Path}` already exists.";
            if (key.Parent is null && Array.Find(set.Manifests, other => other.Name == name) is { } file)
                return $"The name is taken: {file.FileName} already exists.";
        }
        return null;
    }
}
