using System.Collections.Concurrent;
using System.Globalization;
using ContextEngine.Manifests.Language;
using MySqlConnector;

namespace ContextEngine.Clients;

/// <summary>
/// Makes values match in MySQL and MariaDB, which get them as strings. Both read any text as a number without always warning, and neither
/// converts a string for every type. So this asks the server for the type of what each value is compared with.
/// </summary>
internal sealed class MySqlComparisons(DbTarget target)
{
    private const int MaxEntries = 10_000;
    private static readonly TimeSpan CacheDuration = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, (OperandType Type, DateTime ReadAt)> _types = new();

    private enum OperandType
    {
        Other,
        Number,
        Bit,
        Timestamp,
        Json,
    }

    /// <exception cref="ClientException">Text that is not a number is compared with a number.</exception>
    public async ValueTask<SqlStatement> AdaptAsync(MySqlConnection connection, SqlStatement sql, CancellationToken cancellationToken)
    {
        if (!sql.Condition.Any(part => part is SqlValue))
            return sql;
        var comparisons = new Comparisons(DbDriver.MySql, sql.Condition);
        Dictionary<string, OperandType> types = [];
        foreach (var query in comparisons.All.Where(comparison => !comparison.HasOtherValues).Select(QueryOf).Distinct())
            types[query] = await TypeOfAsync(connection, query, cancellationToken).ConfigureAwait(false);
        return comparisons.Rewrite(FormsOf) is { } condition ? sql.WithCondition(condition) : sql;

        string QueryOf(Comparison comparison) => $"SELECT {comparison.Operand} FROM {comparison.From ?? sql.QuotedTable} LIMIT 0";

        ValueForm[]? FormsOf(Comparison comparison)
        {
            var query = QueryOf(comparison);
            var type = types.GetValueOrDefault(query);
            if (
                type is not (OperandType.Number or OperandType.Bit)
                || comparison.Value is not { Kind: ValueKind.Text, Text: { } text }
                || SqlValueText.ConvertsToNumber(text)
            )
                return FormsFor(type, comparison);
            _types.TryRemove(query, out _); // In case the column has just been altered.
            throw ClientErrors.Failed($"A value is not a number, but is compared with one. Server: {target}.", SqlHelp.ValueType);
        }
    }

    private static ValueForm[]? FormsFor(OperandType type, Comparison comparison)
    {
        var value = comparison.Value;
        var isBoolean = value.Kind == ValueKind.Boolean;
        switch (type)
        {
            case OperandType.Bit when isBoolean || ulong.TryParse(value.Text, CultureInfo.InvariantCulture, out _):
                return [new(value, "CAST(? AS UNSIGNED)")];
            // MariaDB does not read a time zone. The session's is UTC.
            case OperandType.Timestamp
                when SqlValueText.IsTimestamp(value.Text)
                    && DateTimeOffset.TryParse(value.Text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant):
                return [new(instant.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture))];
            // A JSON number or boolean never equals a string.
            case OperandType.Json when isBoolean || SqlValueText.IsNumber(value):
                var json = new ValueForm(value.Text!, "CAST(? AS JSON)");
                return comparison.IsEquality ? [json, new(value.Text!)] : [json];
            // As text, a JSON boolean is 'true' or '1', depending on the function that extracts it.
            case OperandType.Other
                when isBoolean && comparison is { IsEquality: true, IsColumn: false } && MentionsJson(comparison.Operand):
                return [new(value), new(value.Text!)];
            default:
                return null;
        }
    }

    private static bool MentionsJson(string sql) =>
        sql.Contains("json_", StringComparison.OrdinalIgnoreCase) || sql.Contains("->", StringComparison.Ordinal);

    private static OperandType TypeOf(MySqlDataReader reader) =>
        reader.GetDataTypeName(0) switch
        {
            "BIT" => OperandType.Bit,
            "JSON" => OperandType.Json,
            "DATE" or "DATETIME" or "TIMESTAMP" => OperandType.Timestamp,
            "TINYINT" or "BOOL" or "SMALLINT" or "MEDIUMINT" or "INT" or "BIGINT" or "YEAR" or "DECIMAL" or "FLOAT" or "DOUBLE" =>
                OperandType.Number,
            _ => OperandType.Other,
        };

    private async ValueTask<OperandType> TypeOfAsync(MySqlConnection connection, string query, CancellationToken cancellationToken)
    {
        if (_types.TryGetValue(query, out var known) && DateTime.UtcNow - known.ReadAt < CacheDuration)
            return known.Type;
        OperandType type;
        try
        {
            using var command = new MySqlCommand(query, connection);
            var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (reader.ConfigureAwait(false))
                type = TypeOf(reader);
            // MariaDB may report JSON too, but compares it as text.
            if (type == OperandType.Json && connection.ServerVersion.Contains("MariaDB", StringComparison.Ordinal))
                type = OperandType.Other;
        }
        catch (MySqlException) when (connection.State == System.Data.ConnectionState.Open && !cancellationToken.IsCancellationRequested)
        {
            return OperandType.Other; // The operand makes sense only in its place, or the real query will report the same error.
        }
        if (_types.Count >= MaxEntries)
            _types.Clear();
        _types[query] = (type, DateTime.UtcNow);
        return type;
    }
}
