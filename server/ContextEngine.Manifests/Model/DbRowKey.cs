namespace ContextEngine.Manifests.Model;

/// <summary>A <c>Db</c> load's <c>key</c>, read as <c>table.column.value</c>.</summary>
/// <param name="Table">The table name. It contains no placeholder.</param>
/// <param name="Column">The column name. It contains no placeholder.</param>
internal sealed record DbRowKey(string Table, string Column)
{
    /// <summary>The offset of the value part in the key. It is the same before and after placeholders are rendered.</summary>
    public int ValueStart => Table.Length + Column.Length + 2;

    public static DbRowKey? Of(Template key) =>
        key.TextBefore(0).ToString().Split('.', 3) is [{ Length: > 0 } table, { Length: > 0 } column, var value]
        && (value.Length > 0 || key.Placeholders.Length > 0)
            ? new(table, column)
            : null;
}
