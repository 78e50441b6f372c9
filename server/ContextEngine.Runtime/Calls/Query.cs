using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>What a <c>Db</c> load asks for.</summary>
/// <param name="Rows">What the client gets.</param>
/// <param name="Sql">How the trace spells it. The client quotes the names for its own server.</param>
/// <param name="Parameters">The value of each <c>?</c> in that.</param>
internal sealed record Query(DbRows Rows, Value Sql, IReadOnlyList<Value> Parameters)
{
    /// <exception cref="ClientException">The condition cannot be split into SQL and values.</exception>
    public static Query Of(Block load, Bindings bindings, Masker masker)
    {
        var (table, where) = load[PropertyKind.Table]?.Value is Template name
            ? (bindings.TextOf(name), load[PropertyKind.Where]?.Value is Template condition ? WhereClause.Split(condition, bindings) : [])
            : ByKey((Template)load[PropertyKind.Key]!.Value!, bindings);
        var connection = masker.Mark(bindings.ValueOf(load[PropertyKind.Connection]!.Value!), null);

        var sql = new SplicedText();
        sql.Append($"SELECT {string.Join(", ", load.Map!.Sources)} FROM ");
        sql.Splice(table);
        if (where.Count > 0)
            sql.Append(" WHERE ");
        foreach (var part in where)
            sql.Append((part as SqlText)?.Sql ?? (part as SqlColumn)?.Name ?? "?");
        return new(new(connection, table.Text!, where), sql.ToValue(), [.. where.OfType<SqlValue>().Select(parameter => parameter.Value)]);
    }

    private static (Value Table, List<SqlPart> Where) ByKey(Template key, Bindings bindings)
    {
        var row = DbRowKey.Of(key)!;
        var spelled = bindings.TextOf(key);
        var value = ((Value)spelled.Text![row.ValueStart..]).ShownAs(spelled.MaskedText?[row.ValueStart..]);
        return (row.Table, [new SqlColumn(row.Column), new SqlText(" = "), new SqlValue(value)]);
    }
}
