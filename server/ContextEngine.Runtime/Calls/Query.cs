using System.Diagnostics;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>The query of a <c>Db</c> load.</summary>
internal sealed class Query(DbRows rows, Value table, IReadOnlyList<string> columns)
{
    /// <summary>The connection, table and condition that are passed to the client.</summary>
    public DbRows Rows => rows;

    /// <summary>The SQL shown in traces and errors. The client builds the real statement, with its server's quoting.</summary>
    public Value Sql => field ??= RenderSql();

    /// <summary>The value of each <c>?</c> in <see cref="Sql"/>.</summary>
    public IReadOnlyList<Value> Parameters => [.. rows.Where.OfType<SqlValue>().Select(parameter => parameter.Value)];

    /// <exception cref="ClientException">The condition cannot be split into SQL and values.</exception>
    public static Query Of(Block load, Bindings bindings, Masker masker)
    {
        var (table, where) = load[PropertyKind.Table]?.Value is Template name
            ? ByTable(name, load[PropertyKind.Where]?.Value as Template, bindings)
            : ByKey((Template)load[PropertyKind.Key]!.Value!, bindings);
        var connection = masker.Mark(bindings.Evaluate(load[PropertyKind.Connection]!.Value!), null);
        return new(new(connection, table.Text!, where), table, load.Map!.Sources);
    }

    private Value RenderSql()
    {
        var sql = new MaskedStringBuilder();
        sql.Append($"SELECT {string.Join(", ", columns)} FROM ");
        sql.AppendValue(table);
        if (rows.Where.Count > 0)
            sql.Append(" WHERE ");
        foreach (var part in rows.Where)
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

    private static (Value Table, List<SqlPart> Where) ByTable(Template table, Template? where, Bindings bindings) =>
        (bindings.Render(table), where is null ? [] : WhereClause.Split(where, bindings));

    /// <summary>Reads a <c>key</c> of the form <c>table.column.value</c>, which the context dialect allows.</summary>
    private static (Value Table, List<SqlPart> Where) ByKey(Template key, Bindings bindings)
    {
        var row = DbRowKey.Of(key)!;
        var rendered = bindings.Render(key);
        var value = ((Value)rendered.Text![row.ValueStart..]).WithMask(rendered.MaskedText?[row.ValueStart..]);
        return (row.Table, [new SqlColumn(row.Column), new SqlText(" = "), new SqlValue(value)]);
    }
}
