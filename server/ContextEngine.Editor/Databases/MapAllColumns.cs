using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Fixes;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Databases;

/// <summary>The code action that adds a table's remaining columns to a load's map, and declares a key for each with its type and comment.</summary>
internal static class MapAllColumns
{
    /// <summary>The action for the load that contains the offset, or null if it has nothing to add.</summary>
    public static Fix? At(SetSources sources, Manifest manifest, int offset)
    {
        var (key, below) = Symbols.Enclosing(manifest, offset);
        if (
            manifest.HasSyntaxErrors
            || below is not [var block, ..]
            || key.OwnBlock(BlockKind.Load) is not { } load
            || load.Name != block.Name
        )
            return null;
        // A list of rows, or one picked column, has no keys under it to declare.
        if (load.IsMany || load.Pick is not null)
            return null;
        var map = Array.Find(load.OwnProperties, property => property.Kind == PropertyKind.Map);
        // An inherited map belongs to another key, and one under an anchor to several.
        if ((map is null && load.RowMap is not null) || (map?.Entry.Value.Anchor ?? load.Entry.Value.Anchor) is not null)
            return null;
        if (KnownQuery.Of(sources, load) is not { Table: { } table } query || NewTargets(query, table) is not { Count: > 0 } targets)
            return null;

        NewEntry[] entries = [.. targets.Select(target => new NewEntry(target.Key, YamlText.Name(target.Value.Name)))];
        NewEntry[] keys =
        [
            .. targets.Where(target => key.Child(target.Key) is null).Select(target => Declaration(target.Key, target.Value)),
        ];
        var mapping = map is null
            ? EntryInsertion.Under(manifest, load.Entry, first: false, new NewEntry(manifest.Dialect.NameOf(PropertyKind.Map), "", entries))
            : EntryInsertion.Under(manifest, map.Entry, first: false, entries);
        var declaring = keys.Length == 0 ? new(manifest, []) : EntryInsertion.Under(key, keys);
        if (mapping is null || declaring is null)
            return null;
        List<TextEdit> edits = [.. mapping.Edits, .. declaring.Edits];
        // The order of two insertions at one offset is up to the editor, so they become one.
        if (edits is [var first, var second] && first.Span.End == second.Span.Start)
            edits = [new(new(first.Span.Start, second.Span.End), first.NewText + second.NewText)];
        return new($"Map and declare all columns of `{table.Name}`", FileEdits.Of(manifest, edits));
    }

    public static HashSet<ColumnSchema> MappedColumns(KnownQuery query) =>
        [.. (query.Load.RowMap?.Sources ?? []).Select(source => query.Schema.FindColumn(query.Table!, source)).OfType<ColumnSchema>()];

    // The primary key comes first. A column whose name is taken by something else gets a number.
    private static OrderedDictionary<string, ColumnSchema> NewTargets(KnownQuery query, TableSchema table)
    {
        var (load, mapped) = (query.Load, MappedColumns(query));
        var primaryKey = table.PrimaryKey;
        OrderedDictionary<string, ColumnSchema> targets = [];
        foreach (var column in table.Columns.OrderBy(column => !primaryKey.Contains(column.Name)))
        {
            if (mapped.Contains(column) || !WrittenConnection.IsLiteral(column.Name))
                continue;
            targets[GeneratedKeys.Unique(GeneratedKeys.NameFor(column.Name), IsTaken)] = column;
        }
        return targets;

        bool IsTaken(string name) => targets.ContainsKey(name) || load.RowMap?.Root.Child(name) is not null || !CanFill(load, name);
    }

    // A key with a load of its own, or one that is computed from other keys, must keep its value.
    private static bool CanFill(Block load, string name) =>
        load.DeclaredOn.Child(name) is not { } child
        || (child is { IsLeaf: true, Default: null or { Placeholders: [] } } && child.Load == load);

    private static NewEntry Declaration(string name, ColumnSchema column) =>
        new(name, "", column.Type is null ? [] : [new(Dialect.StateBlock, $"{{ type: {column.Type} }}")]) { Comment = column.Comment };
}
