using ContextEngine.Manifests.Language;
using Microsoft.Data.Sqlite;

namespace ContextEngine.Clients;

/// <summary>
/// Makes values match in SQLite. It converts between text and numbers only for a column with a declared type, and it has no timestamps,
/// only text with either a space or a <c>T</c> after the date.
/// </summary>
internal static class SqliteComparisons
{
    private const string TimestampCollation = "context_engine_timestamp";
    private const int DateLength = 10;

    public static IReadOnlyList<SqlPart> Adapt(IReadOnlyList<SqlPart> where) =>
        where.Any(part => part is SqlValue { Value: var value } && (SqlValueText.IsNumber(value) || SqlValueText.IsTimestamp(value.Text)))
            ? new Comparisons(DbDriver.Sqlite, where).Rewrite(FormsOf) ?? where
            : where;

    /// <summary>Adds the collation that adapted conditions use, which ignores the separator after the date.</summary>
    public static void AddCollation(SqliteConnection connection) =>
        connection.CreateCollation(TimestampCollation, (left, right) =>
            string.CompareOrdinal(WithSeparator(left, ' '), WithSeparator(right, ' '))
        );

    private static ValueForm[]? FormsOf(Comparison comparison)
    {
        var value = comparison.Value;
        if (SqlValueText.IsTimestamp(value.Text))
        {
            // A collation would do for both, but it keeps SQLite from using an index.
            return comparison.IsEquality
                ? [new(WithSeparator(value.Text!, 'T')), new(WithSeparator(value.Text!, ' '))]
                : [new(value, $"? COLLATE {TimestampCollation}")];
        }
        if (!SqlValueText.IsNumber(value))
            return null;
        // The plus removes the affinity of the CAST, which would make the text '007' equal 7.
        return (comparison.IsEquality, comparison.IsColumn) switch
        {
            (true, true) => [new(value), new(value, "+CAST(? AS TEXT)")],
            (true, false) => [new(value, "+CAST(? AS NUMERIC)"), new(value, "+CAST(? AS TEXT)")],
            (false, false) => [new(value, "CAST(? AS NUMERIC)")],
            (false, true) => null,
        };
    }

    public static string WithSeparator(string text, char separator) =>
        text.Length > DateLength && text[DateLength] is 'T' or ' ' ? $"{text[..DateLength]}{separator}{text[(DateLength + 1)..]}" : text;
}
