using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Rename;

/// <summary>Describes what a rename changes that no edit can follow: stored data, the fields of a source or a connection, and text that was not understood.</summary>
internal static class RenameRisks
{
    public static IEnumerable<string> Of(RenameScope scope, HashSet<Key> keys, string name)
    {
        foreach (var key in keys)
        {
            if (InStore(key, name) is { } stored)
                yield return stored;
            if (InSource(scope.SetOf(key.Manifest), key, name) is { } loaded)
                yield return loaded;
        }
        var old = keys.First().Name;
        foreach (var set in keys.Select(key => scope.SetOf(key.Manifest)).Distinct())
        {
            var connections = set.Keys.Select(key => RenameGroup.TargetOf(set, key.CoveringLoad?[PropertyKind.Connection]?.Value));
            foreach (var connection in connections.OfType<Key>().Distinct().Where(each => RenameGroup.HasFieldOf(set, each, keys)))
                yield return $"`{connection.Path}` is used as a connection, whose fields have fixed names. It will no longer have `{old}`.";
        }
        foreach (var manifest in keys.Select(key => scope.SetOf(key.Manifest)).Distinct().SelectMany(set => set.Manifests))
        {
            var text = manifest.Text;
            if (
                manifest.SyntaxErrors.Any(error =>
                    text[text.LineSpan(text.LineOf(error.Span.Start))].Contains(old, StringComparison.Ordinal)
                )
            )
                yield return $"{manifest.FileName} has a syntax error on a line with `{old}`, so a reference there may keep the old name.";
        }
    }

    private static string? InStore(Key key, string name)
    {
        // A field is stored under its name, and so is a record without a store key.
        var stored = key
            .SelfAndDescendants.Where(part =>
                part is { IsLeaf: true, IsAlias: false, Record: { } record } && (record.StoreKey is null || !key.Contains(record.Owner))
            )
            .ToList();
        if (stored.Find(part => part.Record!.Client != ClientKind.InMemory) is { Record: { } record })
        {
            var consequence = stored.Exists(part => part.CoveringLoad is null)
                ? "No load can restore them, so migrate them before the release."
                : "They will be loaded again, but values written by `set` are lost.";
            return $"The values of `{key.Path}` in `{record.Block.ClientName}` stay stored under `{key.Name}`, and `{name}` will not read them. {consequence}";
        }
        return stored.Exists(part => part.CoveringLoad is null)
            ? $"`{key.Path}` will be read from memory as `{name}`. An application that puts it there as `{key.Name}` must change too."
            : null;
    }

    private static string? InSource(ManifestSet set, Key key, string name)
    {
        if (key.Parent is null || RenameGroup.KeyReadBy(set, key) is not null)
            return null;
        var load = key
            .SelfAndDescendants.Select(part => part.CoveringLoad)
            .FirstOrDefault(load =>
                load is not null && !key.Contains(load.Owner) && (load.Map is not { } map || map.NodeOf(key.Parent)?.Entry is not null)
            );
        if (load is null)
            return null;
        var help = load.Client == ClientKind.State ? "" : $" To keep the field, give `{name}` its own entry in a `map`.";
        return $"`{key.Path}` is read by name from the result of its `{load.ClientName}` load, so it will read the field `{name}` instead of `{key.Name}`.{help}";
    }

    /// <summary>Formats the first few locations, and counts the rest.</summary>
    public static string Places(IReadOnlyList<string> places) =>
        Phrases.List(places.Count <= 3 ? places : [.. places.Take(2), Phrases.Count(places.Count - 2, "more place")]);
}
