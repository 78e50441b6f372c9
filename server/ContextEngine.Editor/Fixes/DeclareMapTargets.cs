using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>The code action that declares a key for every target of a map, with the type of its column or field if that is known.</summary>
internal sealed class DeclareMapTargets(SetSources sources, Block load)
{
    private readonly List<TextEdit> _edits = [];
    private int _count;

    /// <summary>The action for the map that contains the offset, or null if it has nothing to declare.</summary>
    public static Fix? At(SetSources sources, Manifest manifest, int offset)
    {
        var (key, below) = Symbols.Enclosing(manifest, offset);
        if (manifest.HasSyntaxErrors || below is not [_, var entry, ..] || key.OwnBlock(BlockKind.Load) is not { Map: { } map } load)
            return null;
        if (map.Owner != key || !Array.Exists(load.OwnProperties, own => own.Kind == PropertyKind.Map && own.Entry == entry))
            return null;
        var action = new DeclareMapTargets(sources, load);
        action.Declare(key, map.Root);
        // For one target of a branch, the diagnostic has its own fix.
        if (action._count == 0 || (action._count == 1 && !key.IsLeaf))
            return null;
        var title = action._count == 1 ? "Declare the map target as a key" : $"Declare all {action._count:N0} map targets as keys";
        return new(title, FileEdits.Of(manifest, action._edits));
    }

    private void Declare(Key key, MapNode node)
    {
        List<NewEntry> missing = [];
        foreach (var target in node.Children.Where(CanBeKey))
        {
            if (key.Child(target.Name) is not { } child)
                missing.Add(Declaration(target));
            else if (!child.IsLeaf)
                Declare(child, target);
        }
        if (missing.Count == 0 || EntryInsertion.Under(key, [.. missing]) is not { Edits: [var edit] })
            return;
        _count += missing.Sum(CountLeaves);
        // A last child ends where its parent does. The order of two insertions at one offset is up to the editor, so they become one.
        var same = _edits.FindIndex(earlier => earlier.Span.End == edit.Span.Start);
        if (same < 0)
            _edits.Add(edit);
        else
            _edits[same] = new(new(_edits[same].Span.Start, edit.Span.End), _edits[same].NewText + edit.NewText);
    }

    private NewEntry Declaration(MapNode target)
    {
        if (target.Children.Count > 0 || target.Entry is not { } entry)
            return new(target.Name, "", [.. target.Children.Where(CanBeKey).Select(Declaration)]);
        var type =
            load.Client == ClientKind.Db
                ? ColumnTypes.ColumnOf(sources, load, entry)?.Column.Type
                : LoadResult.Of(sources, load)?.Shape.Row?.Find(entry.Source).Field?.Type;
        return new(target.Name, "", type is null ? [] : [new(Dialect.StateBlock, $"{{ type: {type} }}")]);
    }

    private static bool CanBeKey(MapNode target) => CreateKeyFix.CanBeKeys([target.Name]);

    private static int CountLeaves(NewEntry entry) => entry.Children.Length == 0 ? 1 : entry.Children.Sum(CountLeaves);
}
