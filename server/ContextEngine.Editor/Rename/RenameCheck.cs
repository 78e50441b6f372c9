using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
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
    public static string? FindSideEffect(
        ManifestSet set,
        IReadOnlyDictionary<string, ClientKind>? stores,
        Key key,
        string name,
        List<FileEdits> files
    )
    {
        var texts = files.ToDictionary(file => file.Manifest, file => file.Apply());
        texts.TryAdd(key.Manifest, key.Manifest.Text);
        var edited = texts.ToDictionary(
            pair => pair.Key,
            pair =>
                ManifestCompiler.Compile(
                    pair.Key.Root == key ? Renames.RenamedPath(pair.Key, name) : pair.Key.Path,
                    SyntaxTree.Parse(pair.Value, pair.Key.Syntax),
                    stores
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
            if (original.Entries.Length != map.Entries.Length)
                return Taken(original, original.Entries[0]);
            foreach (var (was, now) in original.Entries.Zip(map.Entries))
            {
                var gained = Mentions.In(map, now).Count - Mentions.In(original, was).Count;
                if (gained > 0)
                    return Taken(original, was);
                if (gained < 0)
                    return $"The map target at {FormatLocation(old, was.Entry.Key.Span)} is shared with `{original.Owner.Path}` through a YAML anchor. Give that key its own map first.";
            }
        }
        return null;

        string Taken(LoadMap map, MapEntry entry) =>
            $"The map of `{map.Owner.Path}` at {FormatLocation(old, entry.Entry.Key.Span)} already has a target `{name}`.";
    }

    private string? CheckStructure(Manifest old, Manifest updated)
    {
        if (
            updated.Syntax.Errors.FirstOrDefault(error => old.Syntax.Errors.All(known => known.Message != error.Message)) is { } added
            && updated.Syntax.Errors.Count > old.Syntax.Errors.Count
        )
            return $"The name `{name}` would cause a syntax error in {old.FileName}. {added.Message}";
        if (updated.Keys.Length != old.Keys.Length && old.Syntax.MergeKeys.Count > 0)
            return $"The rename would change which keys a `<<` merge adds in {old.FileName}. Write out the merged keys first.";
        var isSame =
            updated.Keys.Length == old.Keys.Length
            && updated.Placeholders.Length == old.Placeholders.Length
            && updated.Syntax.Errors.Count <= old.Syntax.Errors.Count;
        return isSame ? null : NeedsQuotes(old.FileName);
    }

    private string? CheckPlaceholders(Manifest old, Manifest updated)
    {
        foreach (var (original, placeholder) in old.Placeholders.Zip(updated.Placeholders))
        {
            if (before.Resolve(original) is not { } key)
                continue;
            var now = _after.Resolve(placeholder);
            if (now == edited.GetValueOrDefault(key.Manifest, key.Manifest).Keys[key.Index])
                continue;
            var location = FormatLocation(old, original.Span);
            if (old.Placeholders.Count(other => other.Span == original.Span) > 1)
                return $"`{original}` at {location} would no longer refer to `{key.Path}`, because a YAML anchor shares it with another key. Write it out for each key first.";
            return now is null
                ? NeedsQuotes(location)
                : $"`{original}` at {location} would refer to `{now.Path}` instead of `{key.Path}`. Choose another name.";
        }
        return null;
    }

    private string NeedsQuotes(string location) =>
        $"YAML would misread the name `{name}` in a value without quotes in {location}. Put that value in quotes first, or choose another name.";

    private static string FormatLocation(Manifest manifest, TextSpan span) => $"{manifest.FileName}:{manifest.Text.LineOf(span.Start) + 1}";
}
