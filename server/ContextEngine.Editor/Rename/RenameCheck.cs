using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Rename;

/// <summary>
/// Verifies a rename before it is offered. With anchors and merge keys, one piece of text can declare several keys. So the
/// edited files are compiled, and every key, placeholder and map target must keep its meaning.
/// </summary>
internal sealed class RenameCheck(ManifestSet before, Dictionary<Manifest, Manifest> edited, string name)
{
    private readonly ManifestSet _after = new(before.Manifests.Select(manifest => edited.GetValueOrDefault(manifest, manifest)));

    /// <summary>Describes what the edits would change besides the name, or returns null if they are safe.</summary>
    public static string? WhatChanges(ManifestSet set, Key key, string name, List<FileEdits> files)
    {
        var texts = files.ToDictionary(file => file.Manifest, file => file.Apply());
        texts.TryAdd(key.Manifest, key.Manifest.Text);
        var edited = texts.ToDictionary(
            pair => pair.Key,
            pair =>
                ManifestCompiler.Compile(
                    pair.Key.Root == key ? Renames.PathAfter(pair.Key, name) : pair.Key.Path,
                    SyntaxTree.Parse(pair.Value, pair.Key.Syntax)
                )
        );
        var check = new RenameCheck(set, edited, name);
        return edited.Select(pair => check.InMaps(pair.Key, pair.Value) ?? check.InShape(pair.Key, pair.Value)).FirstOrDefault(IsSaid)
            ?? edited.Select(pair => check.InPlaceholders(pair.Key, pair.Value)).FirstOrDefault(IsSaid);

        static bool IsSaid(string? change) => change is not null;
    }

    private string? InMaps(Manifest old, Manifest now)
    {
        foreach (var (was, map) in Mentions.MapsIn(old).Zip(Mentions.MapsIn(now)))
        {
            var changed =
                was.Entries.Length != map.Entries.Length
                    ? was.Entries[0]
                    : was
                        .Entries.Zip(map.Entries)
                        .FirstOrDefault(pair => Mentions.In(was, pair.First).Count != Mentions.In(map, pair.Second).Count)
                        .First;
            if (changed is null)
                continue;
            var place = Place(old, changed.Entry.Key.Span);
            return Array.Exists(was.Entries, entry => entry.Target.Split('.').Contains(name))
                ? $"The map of `{was.Owner.Path}` at {place} already has a target `{name}`."
                : $"The map target at {place} is shared with `{was.Owner.Path}` through a YAML anchor. Give that key its own map first.";
        }
        return null;
    }

    private string? InShape(Manifest old, Manifest now)
    {
        if (now.Syntax.Problems.Count > old.Syntax.Problems.Count)
            return $"The name `{name}` would cause a syntax error in {old.FileName}. {now.Syntax.Problems[0].Message}";
        return now.Keys.Length == old.Keys.Length && now.Placeholders.Length == old.Placeholders.Length
            ? null
            : $"The rename would change which keys a `<<` merge adds in {old.FileName}. Write out the merged keys first.";
    }

    private string? InPlaceholders(Manifest old, Manifest now)
    {
        foreach (var (was, placeholder) in old.Placeholders.Zip(now.Placeholders))
        {
            if (before.Resolve(was) is not { } key)
                continue;
            if (_after.Resolve(placeholder) != edited.GetValueOrDefault(key.Manifest, key.Manifest).Keys[key.Index])
                return $"`{was}` at {Place(old, was.Span)} would no longer refer to `{key.Path}`. First write its full path, outside any YAML anchor.";
        }
        return null;
    }

    private static string Place(Manifest manifest, TextSpan span) => $"{manifest.FileName}:{manifest.Text.LineOf(span.Start) + 1}";
}
