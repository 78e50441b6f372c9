using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>What a <c>Db</c> load asks for.</summary>
internal sealed class Query(DbRows rows, Value table, IReadOnlyList<string> columns)
{
    /// <summary>What the client gets.</summary>
    public DbRows Rows => rows;

    /// <summary>How a trace or an error spells it. The client quotes the names for its own server.</summary>
    public Value Sql => field ??= Spell();

    /// <summary>The value of each <c>?</c> in that.</summary>
    public IReadOnlyList<Value> Parameters => [.. rows.Where.OfType<SqlValue>().Select(parameter => parameter.Value)];

    /// <exception cref="ClientException">The condition cannot be split into SQL and values.</exception>
    public static Query Of(Block load, Bindings bindings, Masker masker)
    {
        var (table, where) = load[PropertyKind.Table]?.Value is Template name
            ? (bindings.TextOf(name), load[PropertyKind.Where]?.Value is Template condition ? WhereClause.Split(condition, bindings) : [])
            : ByKey((Template)load[PropertyKind.Key]!.Value!, bindings);
        var connection = masker.Mark(bindings.ValueOf(load[PropertyKind.Connection]!.Value!), null);
        return new(new(connection, table.Text!, where), table, load.Map!.Sources);
    }

    private Value Spell()
    {
        var sql = new SplicedText();
        sql.Append($"SELECT {string.Join(", ", columns)} FROM ");
        sql.Splice(table);
        if (rows.Where.Count > 0)
            sql.Append(" WHERE ");
        foreach (var part in rows.Where)
            sql.Append((part as SqlText)?.Sql ?? (part as SqlColumn)?.Name ?? "?");
        return sql.ToValue();
    }

    private static (Value Table, List<SqlPart> Where) ByKey(Template key, Bindings bindings)
    {
        var row = DbRowKey.Of(key)!;
        var spelled = bindings.TextOf(key);
        var value = ((Value)spelled.Text![row.ValueStart..]).ShownAs(spelled.MaskedText?[row.ValueStart..]);
        return (row.Table, [new SqlColumn(row.Column), new SqlText(" = "), new SqlValue(value)]);
    }
}
