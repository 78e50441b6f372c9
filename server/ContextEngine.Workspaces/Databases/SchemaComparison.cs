using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Workspaces.Databases;

/// <summary>One way in which a database differs from its snapshot.</summary>
/// <param name="Text">A sentence that says how.</param>
/// <param name="Table">The table that it is about, or null for the whole database.</param>
/// <param name="Columns">The columns that it is about, or null for the whole table. Empty if no load can be affected.</param>
internal sealed record SchemaDifference(string Text, string? Table, string?[]? Columns)
{
    /// <summary>Whether it is about an index, which matters only to filters.</summary>
    public bool IsIndex { get; init; }

    /// <summary>The keys that get their values from the table or column. For a column of <c>where</c>, these are all keys of the load.</summary>
    public IEnumerable<string> AffectedKeys(IEnumerable<Block> loads, DatabaseSchema before, DatabaseSchema after) =>
        loads.SelectMany(load => AffectedKeys(load, before).Concat(AffectedKeys(load, after))).Distinct().Order(StringComparer.Ordinal);

    private IEnumerable<string> AffectedKeys(Block load, DatabaseSchema schema)
    {
        var query = new LoadQuery(load);
        if (
            load.RowMap is not { } map
            || query.Table is not { } name
            || schema.FindTable(name.Name) is not { } table
            || (Table is not null && Table != table.Name)
        )
            return [];
        bool IsAffected(string column, bool isQuoted = true) =>
            schema.FindColumn(table, column, isQuoted) is { } found && Columns!.Contains(found.Name);

        var isWholeLoad =
            Columns is null
            || (query.KeyColumn is { } key && IsAffected(key.Name))
            || query.Where?.AllTokens.Any(token => token.IsName && IsAffected(token.Name, token.IsQuoted)) == true;
        return map
            .Entries.Where(entry => isWholeLoad || (!IsIndex && IsAffected(entry.Source)))
            .Select(entry => load.Map is null ? load.Owner.Path : $"{map.Owner.Path}.{entry.Target}".TrimStart('.'));
    }
}

/// <summary>Compares a database with its entry in the snapshot. Any difference that would change the file's bytes is found.</summary>
internal static class SchemaComparison
{
    public static List<SchemaDifference> Between(DatabaseSchema before, DatabaseSchema after)
    {
        if (before.Driver != after.Driver)
            return
            [
                new(
                    $"The driver is {SchemaFileWriter.NameOf(after.Driver)}, but was {SchemaFileWriter.NameOf(before.Driver)}.",
                    null,
                    null
                ),
            ];
        List<SchemaDifference> differences = [];
        if (before.IgnoresTableCase != after.IgnoresTableCase)
            differences.Add(
                new($"The letter case of table names {(after.IgnoresTableCase ? "no longer matters" : "now matters")}.", null, [])
            );
        foreach (var (name, old, now) in Pair(before.Tables, after.Tables, table => table.Name))
        {
            if (old is null || now is null)
                differences.Add(new($"The {(old ?? now)!.Noun} `{name}` was {(old is null ? "added" : "removed")}.", name, null));
            else
                differences.AddRange(Between(old, now));
        }
        return differences;
    }

    private static IEnumerable<SchemaDifference> Between(TableSchema before, TableSchema after)
    {
        var table = after.Name;
        if (before.IsView != after.IsView)
            yield return new($"`{table}` is a {after.Noun}, but was a {before.Noun}.", table, null);
        if (before.Schema != after.Schema)
            yield return new($"`{table}` is in the schema `{after.Schema}`, but was in `{before.Schema}`.", table, null);
        if (before.HasRowSecurity != after.HasRowSecurity)
            yield return new($"Row-level security on `{table}` was turned {(after.HasRowSecurity ? "on" : "off")}.", table, null);
        if (before.Comment != after.Comment)
            yield return new($"The comment of `{table}` changed.", table, []);
        foreach (var (name, old, now) in Pair(before.Columns, after.Columns, column => column.Name))
        {
            if (old is null || now is null)
                yield return new($"The column `{table}.{name}` was {(old is null ? "added" : "removed")}.", table, [name]);
            else if (TypeOf(old) != TypeOf(now))
                yield return new($"The column `{table}.{name}` is {TypeOf(now)}, but was {TypeOf(old)}.", table, [name]);
            else if (old.Type != now.Type)
                yield return new(
                    $"The values of `{table}.{name}` are of type {now.Type ?? "any"}, but were of type {old.Type ?? "any"}.",
                    table,
                    [name]
                );
            else if (old.Comment != now.Comment)
                yield return new($"The comment of `{table}.{name}` changed.", table, []);
        }
        foreach (var (name, old, now) in Pair(before.Indexes, after.Indexes, index => index.ToString()))
        {
            if (old is null || now is null)
                yield return new($"The {name} of `{table}` was {(old is null ? "added" : "removed")}.", table, old?.Columns ?? [])
                {
                    IsIndex = true,
                };
        }
    }

    private static string TypeOf(ColumnSchema column) => $"`{$"{column.SqlType} {(column.IsNullable ? "NULL" : "NOT NULL")}".TrimStart()}`";

    private static IEnumerable<(string Name, T? Old, T? Now)> Pair<T>(T[] before, T[] after, Func<T, string> nameOf)
        where T : class
    {
        var (old, now) = (before.ToLookup(nameOf), after.ToLookup(nameOf));
        return before
            .Concat(after)
            .Select(nameOf)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .Select(name => (name, old[name].FirstOrDefault(), now[name].FirstOrDefault()));
    }
}
