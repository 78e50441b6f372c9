using System.Globalization;
using System.Text.Json;
using MySqlConnector;

namespace ContextEngine.Clients;

/// <summary>Converts MySQL columns to values.</summary>
internal static class MySqlValues
{
    public static Value Read(MySqlDataReader reader, int column)
    {
        if (reader.IsDBNull(column))
            return Value.Null;
        var type = reader.GetDataTypeName(column);
        if (type == "DECIMAL")
            return Value.Parse(TrimLeadingZeros(reader.GetMySqlDecimal(column).ToString()));
        return reader.GetValue(column) switch
        {
            string json when type == "JSON" => Json(json),
            string text => text,
            sbyte flag and (0 or 1) when reader.GetColumnSchema()[column].ColumnSize == 1 => flag == 1, // BOOLEAN is TINYINT(1).
            float real => Database.FromFloat(real),
            double real => Database.FromFloat(real),
            byte[] bytes => Convert.ToBase64String(bytes),
            MySqlDateTime { IsValidDateTime: false } => Value.Null,
            MySqlDateTime time => time.GetDateTime().ToString(FormatOf(type), CultureInfo.InvariantCulture),
            TimeSpan time => FormatTime(time),
            Guid id => id.ToString(),
            var integer => Value.Parse(Convert.ToString(integer, CultureInfo.InvariantCulture)!),
        };
    }

    /// <summary>Returns the row with the text of one column parsed as JSON.</summary>
    public static Value WithJson(Value row, string column) =>
        row[column] is { Kind: ValueKind.Text, Text: { } text } ? Value.Map([.. row.Fields, new(column, Json(text))]) : row;

    /// <summary>The format of a date or time type. Only TIMESTAMP has a time zone: that of the session, which is UTC.</summary>
    private static string FormatOf(string type) =>
        type == "DATE" ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFF" + (type == "TIMESTAMP" ? "'Z'" : "");

    /// <summary>Removes the leading zeros that ZEROFILL adds, which JSON does not allow.</summary>
    private static string TrimLeadingZeros(string number) =>
        number.TrimStart('0') is var rest && rest is [] or ['.', ..] ? "0" + rest : rest;

    /// <summary>Formats a TIME, which may be negative or longer than a day.</summary>
    private static string FormatTime(TimeSpan time)
    {
        var sign = time < TimeSpan.Zero ? "-" : "";
        var hours = (int)time.Duration().TotalHours;
        return string.Create(CultureInfo.InvariantCulture, $@"{sign}{hours:00}:{time:mm\:ss\.FFFFFF}").TrimEnd('.');
    }

    private static Value Json(string text)
    {
        try
        {
            return Value.Parse(text);
        }
        catch (JsonException error)
        {
            throw ClientErrors.NotJson("A column", error, "Fix the value in the database.");
        }
    }
}
