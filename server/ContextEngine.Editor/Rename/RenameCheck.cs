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
    public static string? FindSideEffect(ManifestSet set, Key key, string name, List<FileEdits> files)
    {
        var texts = files.ToDictionary(file => file.Manifest, file => file.Apply());
        texts.TryAdd(key.Manifest, key.Manifest.Text);
        var edited = texts.ToDictionary(
            pair => pair.Key,
            pair =>
                ManifestCompiler.Compile(
                    pair.Key.Root == key ? Renames.RenamedPath(pair.Key, name) : pair.Key.Path,
                    SyntaxTree.Parse(pair.Value, pair.Key.Syntax)
                )
        );
        var check = new RenameCheck(set, edited, name);
        return edited
            .Select(pair => check.CheckMaps(pair.Key, pair.Value) ?? check.CheckStructure(pair.Key, pair.Value))
            .FirstOrDefault(IsFound)
            ?? edited.Select(pair => check.CheckPlaceholders(pair.Key, pair.Value)).FirstOrDefault(IsFound);

        static bool IsFound(string? change) => change is not null;
    }

    private string? CheckMaps(Manifest old, Manifest updated)
    {
        foreach (var (original, map) in Mentions.MapsIn(old).Zip(Mentions.MapsIn(updated)))
        {
            var changed =
                original.Entries.Length != map.Entries.Length
                    ? original.Entries[0]
                    : original
                        .Entries.Zip(map.Entries)
                        .FirstOrDefault(pair => Mentions.In(original, pair.First).Count != Mentions.In(map, pair.Second).Count)
                        .First;
            if (changed is null)
                continue;
            var location = FormatLocation(old, changed.Entry.Key.Span);
            return Array.Exists(original.Entries, entry => entry.Target.Split('.').Contains(name))
                ? $"The map of `{original.Owner.Path}` at {location} already has a target `{name}`."
                : $"The map target at {location} is shared with `{original.Owner.Path}` through a YAML anchor. Give that key its own map first.";
        }
        return null;
    }

    private string? CheckStructure(Manifest old, Manifest updated)
    {
        if (updated.Syntax.Errors.Count > old.Syntax.Errors.Count)
            return $"The name `{name}` would cause a syntax error in {old.FileName}. {updated.Syntax.Errors[0].Message}";
        return updated.Keys.Length == old.Keys.Length && updated.Placeholders.Length == old.Placeholders.Length
            ? null
            : $"The rename would change which keys a `<<` merge adds in {old.FileName}. Write out the merged keys first.";
    }

    private string? CheckPlaceholders(Manifest old, Manifest updated)
    {
        foreach (var (original, placeholder) in old.Placeholders.Zip(updated.Placeholders))
        {
            if (before.Resolve(original) is not { } key)
                continue;
            if (_after.Resolve(placeholder) != edited.GetValueOrDefault(key.Manifest, key.Manifest).Keys[key.Index])
                return $"`{original}` at {FormatLocation(old, original.Span)} would no longer refer to `{key.Path}`. First write its full path, outside any YAML anchor.";
        }
        return null;
    }

    private static string FormatLocation(Manifest manifest, TextSpan span) => $"{manifest.FileName}:{manifest.Text.LineOf(span.Start) + 1}";
}
