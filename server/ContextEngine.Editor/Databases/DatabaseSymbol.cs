using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Sources;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Databases;

/// <summary>A table, or one of its columns, that a load names at <paramref name="Span"/>.</summary>
internal sealed record DatabaseSymbol(TextSpan Span, KnownDatabase Database, TableSchema Table, ColumnSchema? Column)
{
    public (TextSpan Span, Card Card) Hover => (Span, Column is null ? DatabaseCards.Of(Table, Database) : DatabaseCards.Of(Table, Column));

    public SourceLink Definition => new(Span, Database.LocationOf(Column?.Span ?? Table.Span));

    public static DatabaseSymbol? At(SetSources sources, SourceSite site)
    {
        if (KnownQuery.Of(sources, site.Load) is not { Table: { } table } query)
            return null;
        if (query.Names.Table!.Span.Touches(site.Offset))
            return new(query.Names.Table.Span, query.Database, table, null);
        return
            query.Names.Columns.FirstOrDefault(name => name.Span.Touches(site.Offset)) is { } written
            && query.ColumnOf(written) is { } column
            ? new(written.Span, query.Database, table, column)
            : null;
    }
}
