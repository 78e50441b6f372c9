using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Analysis.Databases;

/// <summary>The types that a key may declare for the column that it is loaded from.</summary>
internal static class ColumnTypes
{
    public static SourceType? Of(SetSources sources, Block load, MapEntry entry)
    {
        if (
            KnownQuery.Of(sources, load) is not { Table: { } table } query
            || query.Schema.FindColumn(table, entry.Source) is not { Type: { } type } column
        )
            return null;
        var origin = $"the {MessageText.Code(column.SqlType)} column {MessageText.Code($"{table.Name}.{column.Name}")}";
        return new(CompatibleWith(column, query.Schema.Driver), type, origin);
    }

    /// <summary>The column that a key is loaded from, or null if there is none or it is unknown.</summary>
    public static (TableSchema Table, ColumnSchema Column)? ColumnOf(SetSources sources, Key key) =>
        key.CoveringLoad is { Client: ClientKind.Db } load && SourceTypes.EntryOf(load, key) is { } entry
            ? ColumnOf(sources, load, entry)
            : null;

    public static (TableSchema Table, ColumnSchema Column)? ColumnOf(SetSources sources, Block load, MapEntry entry) =>
        KnownQuery.Of(sources, load) is { Table: { } table } query && query.Schema.FindColumn(table, entry.Source) is { } column
            ? (table, column)
            : null;

    /// <summary>The first error in a snapshot or script that the set's loads need.</summary>
    public static SourceError? ErrorIn(SetSources sources, ManifestSet set)
    {
        SourceError? first = null;
        var watched = sources with { OnError = error => first ??= error };
        foreach (var block in set.Manifests.SelectMany(manifest => manifest.Blocks))
            KnownDatabase.Of(watched, block);
        return first;
    }

    private static ValueTypes CompatibleWith(ColumnSchema column, DbDriver driver) =>
        column.Type switch
        {
            "integer" => ValueTypes.Integer | ValueTypes.Float,
            "float" when !HasFraction(column.SqlType.ToLowerInvariant().Replace(" ", "")) => ValueTypes.Integer | ValueTypes.Float,
            // SQLite has no type for dates, so such a column may contain Unix times.
            "datetime" when driver == DbDriver.Sqlite => ValueTypes.Datetime | ValueTypes.String | ValueTypes.Integer | ValueTypes.Float,
            "datetime" or "string" => ValueTypes.Datetime | ValueTypes.String,
            var type => KeyValues.TypeNamed(type!),
        };

    // A plain `numeric`, or one with a scale of 0, is often used for whole numbers. So is a domain, whose base type is not known here.
    private static bool HasFraction(string type) =>
        type.StartsWith("real", StringComparison.Ordinal)
        || type.StartsWith("float", StringComparison.Ordinal)
        || type.StartsWith("double", StringComparison.Ordinal)
        || (type.Contains(',') && !type.Contains(",0)", StringComparison.Ordinal) && !type.Contains(",-", StringComparison.Ordinal));
}
