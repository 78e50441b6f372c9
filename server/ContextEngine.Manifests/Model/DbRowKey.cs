namespace ContextEngine.Manifests.Model;

/// <summary>A <c>Db</c> load's <c>key</c>, read as <c>table.column.value</c>.</summary>
/// <param name="Table">The table, which holds no placeholder.</param>
/// <param name="Column">The column, which holds none either.</param>
internal sealed record DbRowKey(string Table, string Column)
{
    /// <summary>Where the value starts in the key, also once its placeholders are spelled out.</summary>
    public int ValueStart => Table.Length + Column.Length + 2;

    public static DbRowKey? Of(Template key) =>
        key.TextBefore(0).ToString().Split('.', 3) is [{ Length: > 0 } table, { Length: > 0 } column, var value]
        && (value.Length > 0 || key.Placeholders.Length > 0)
            ? new(table, column)
            : null;
}
