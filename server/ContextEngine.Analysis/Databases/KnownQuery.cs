using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Analysis.Databases;

/// <summary>The query of a <c>Db</c> load whose database is known, with its names resolved by that database's rules.</summary>
internal sealed class KnownQuery
{
    private KnownQuery(Block load, KnownDatabase database)
    {
        (Load, Database, Names) = (load, database, new(load));
        Table = Names.Table is { } name ? Schema.FindTable(name.Name) : null;
    }

    public Block Load { get; }

    public KnownDatabase Database { get; }

    public DatabaseSchema Schema => Database.Schema;

    public LoadQuery Names { get; }

    /// <summary>The table, or null if it is unknown.</summary>
    public TableSchema? Table { get; }

    /// <summary>The name by which SQL refers to the table, which is without its schema.</summary>
    public string Alias => Table!.Name[(Table.Name.LastIndexOf('.') + 1)..];

    public static KnownQuery? Of(SetSources sources, Block load) =>
        KnownDatabase.Of(sources, load) is { } database ? new(load, database) : null;

    /// <summary>Whether a block is a <c>Db</c> load that can run. A base for other loads cannot, and they may override any part of it.</summary>
    public static bool CanRun(Block block) =>
        block is { Kind: BlockKind.Load, Client: ClientKind.Db, IsComplete: true, EndsInheritance: false }
        && block.Covers(block.DeclaredOn);

    /// <summary>The queries of the dirty sections.</summary>
    public static IEnumerable<KnownQuery> In(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (CanRun(block) && Of(check.Sources, block) is { } query)
                yield return query;
        }
    }

    public ColumnSchema? ColumnOf(SqlToken name) =>
        Table is null || (name.Text[0] == '"' && Schema.Driver == DbDriver.MySql)
            ? null
            : Schema.FindColumn(Table, name.Name, name.IsQuoted);

    public ColumnSchema? ColumnOf(SqlName name) =>
        name.Reference switch
        {
            _ when Table is null => null,
            null => Schema.FindColumn(Table, name.Name),
            { Qualifier: { } qualifier } when !IsOwnTable(qualifier) => null,
            var reference => ColumnOf(reference.Column),
        };

    /// <summary>Whether the database is certain to reject the name as a column of the table.</summary>
    public bool LacksColumn(SqlName name)
    {
        if (Table is null || !Schema.LacksColumn(Table, name.Name, name.IsQuoted))
            return false;
        if (name.Reference is not { } reference)
            return WrittenConnection.IsLiteral(name.Name);
        if (reference.Column.Text[0] == '"' && Schema.Driver != DbDriver.Postgres)
            return false;
        // In PostgreSQL the table's name is its whole row, and `users.f` may be the call `f(users)`.
        if (reference.Qualifier is not { } qualifier)
            return Schema.Driver != DbDriver.Postgres || !IsOwnTable(reference.Column);
        return IsOwnTable(qualifier) && (Schema.Driver != DbDriver.Postgres || NearestColumn(name.Name) is not null);
    }

    public bool IsOwnTable(SqlToken name) =>
        Schema
            .Fold(name.Name, name.IsQuoted)
            .Equals(Alias, Schema.IgnoresTableCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    public string? NearestColumn(string name)
    {
        var columns = Table!.Columns.Select(column => column.Name);
        return NearestName.Among(columns, name)
            ?? columns.FirstOrDefault(column => name.Equals($"{Alias}.{column}", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>For SQLite, its own error for the <c>where</c>. It covers subqueries and all else that <see cref="WhereSyntax"/> skips.</summary>
    public string? SqliteError() =>
        Schema.Prepare is { } prepare
        && Table is not null
        && Names.WhereText is { } text
        && !WhereSyntax.IsSimpleEquality(text)
        && Names.Where is { Error: null, Tokens.Count: > 0 } where
            ? prepare(
                $"SELECT {string.Join(", ", (Load.RowMap?.Sources ?? [""]).Select(source => SelectedColumn(source)))} FROM {SqlQuoting.Backticks(Table.Name)} WHERE {where.ToSql()}"
            )
            : null;

    // `ORDER BY 2` and `UNION` depend on the selected columns. An unknown one has its own diagnostic, and must not hide another.
    private string SelectedColumn(string source) =>
        Schema.FindColumn(Table!, source) is { } column ? SqlQuoting.Backticks(column.Name) : "NULL";
}
