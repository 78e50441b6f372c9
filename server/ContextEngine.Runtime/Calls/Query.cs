using System.Diagnostics;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>The query of a <c>Db</c> load.</summary>
internal sealed class Query(DbRows rows, Value table, IReadOnlyList<string> columns, Masker masker)
{
    /// <summary>The connection, table and condition that are passed to the client.</summary>
    public DbRows Rows => rows;

    /// <summary>The SQL shown in traces and errors. The client builds the real statement, with its server's quoting.</summary>
    public Value Sql => masker.Mark(RenderSql(), null);

    /// <summary>The value of each <c>?</c> in <see cref="Sql"/>.</summary>
    public IReadOnlyList<Value> Parameters => [.. rows.UsedWhere.OfType<SqlValue>().Select(parameter => parameter.Value)];

    /// <exception cref="ClientException">The condition cannot be split into SQL and values.</exception>
    public static Query Of(Block load, Bindings bindings, Masker masker)
    {
        var connection = masker.Mark(bindings.Evaluate(load[PropertyKind.Connection]!.Value!), null);
        if (load[PropertyKind.Table]?.Value is not Template name)
        {
            var (keyTable, byKey) = ByKey((Template)load[PropertyKind.Key]!.Value!, bindings);
            return new(new(connection, keyTable.Text!, byKey), keyTable, load.RowMap!.Sources, masker);
        }
        var table = bindings.Render(name);
        var rows = load[PropertyKind.Where]?.Value is Template where
            ? WhereClause.Rows(connection, table.Text!, where, bindings)
            : new(connection, table.Text!, []);
        return new(rows, table, load.RowMap!.Sources, masker);
    }

    private Value RenderSql()
    {
        var sql = new MaskedStringBuilder();
        sql.Append($"SELECT {string.Join(", ", columns)} FROM ");
        sql.AppendValue(table);
        if (rows.UsedWhere.Count > 0)
            sql.Append(" WHERE ");
        foreach (var part in rows.UsedWhere)
            sql.Append(TextOf(part));
        return sql.ToValue();
    }

    private static string TextOf(SqlPart part) =>
        part switch
        {
            SqlText text => text.Sql,
            SqlColumn column => column.Name,
            SqlValue => "?",
            _ => throw new UnreachableException($"Unknown SQL part {part.GetType().Name}."),
        };

    /// <summary>Reads a <c>key</c> of the form <c>table.column.value</c>, which the context dialect allows.</summary>
    private static (Value Table, List<SqlPart> Where) ByKey(Template key, Bindings bindings)
    {
        var row = DbRowKey.Of(key)!;
        var rendered = bindings.Render(key);
        var value = ((Value)rendered.Text![row.ValueStart..]).WithMask(rendered.MaskedText?[row.ValueStart..]);
        return (row.Table, [new SqlColumn(row.Column), new SqlText(" = "), new SqlValue(value)]);
    }
}
