using ContextEngine.Analysis.Graph;
using ContextEngine.Editor;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;

namespace ContextEngine.Lsp.Views;

/// <summary>Lists keys for the key picker and the explorer.</summary>
internal static class KeysView
{
    private const int MaxKeys = 2000;

    public static void Register(Routes routes)
    {
        ViewRequest.Register(routes, "keyAt", KeyAt);
        ViewRequest.Register(routes, "keys", Search);
        ViewRequest.Register(routes, "children", Children);
    }

    private static KeyItem? KeyAt(RequestContext context, ManifestFile file, ViewRequest request)
    {
        var offset = file.Manifest.Text.OffsetOf(request.Position ?? throw ViewRequest.Missing("position"));
        return Symbols.KeyAt(file.Set.Manifests, file.Manifest, offset) is { } key ? Describe(context, key) : null;
    }

    private static KeyList Search(RequestContext context, ManifestFile file, ViewRequest request)
    {
        var set = file.Set.Manifests;
        var found = string.IsNullOrWhiteSpace(request.Query) ? set.Keys.Take(MaxKeys) : KeySearch.InSets([set], request.Query, MaxKeys);
        return new([.. found.Select(key => Describe(context, key))], set.Keys.Count());
    }

    private static KeyItem[]? Children(RequestContext context, ManifestFile file, ViewRequest request)
    {
        // Search the file instead of the set, so that a file with an ambiguous name can still be browsed.
        var parent = request.Key is null ? file.Manifest.Root : Array.Find(file.Manifest.Keys, key => key.Path == request.Key);
        return parent is null ? null : [.. parent.Children.DistinctBy(child => child.Name).Select(child => Describe(context, child))];
    }

    private static KeyItem Describe(RequestContext context, Key key) =>
        new(
            key.Path,
            key.Name,
            !key.IsLeaf,
            key.Type,
            key.Description,
            KeySource.LoadOf(key),
            KeySource.StoreOf(key),
            key.Default is not null,
            key.IsComputed,
            KeyLocation.Of(context, key),
            key.Manifest.Text.LineOf(Math.Max(key.Entry.End - 1, key.NameSpan.Start)) + 1
        );

    private sealed record KeyItem(
        string Key,
        string Name,
        bool Branch,
        string? Type,
        string? Description,
        string? Load,
        string? Store,
        bool HasDefault,
        bool Computed,
        KeyLocation Location,
        int LastLine
    );

    private sealed record KeyList(KeyItem[] Keys, int Total);
}
