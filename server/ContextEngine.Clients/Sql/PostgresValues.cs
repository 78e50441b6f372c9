using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ContextEngine.Manifests;
using Npgsql;

namespace ContextEngine.Clients;

/// <summary>
/// Converts PostgreSQL columns to values. The query selects each column as JSON, which is exact for every type, including large
/// numerics, enums and composites. It also selects a null of the column's type, which identifies the types that need reformatting.
/// </summary>
internal static partial class PostgresValues
{
    private const uint Bytes = 17,
        BytesArray = 1001,
        Instant = 1184,
        InstantArray = 1185,
        Interval = 1186,
        IntervalArray = 1187;

    public static Value Read(NpgsqlDataReader reader, int ordinal)
    {
        if (reader.IsDBNull(ordinal))
            return Value.Null;
        var json = reader.GetFieldValue<byte[]>(ordinal);
        if (json.Length > Limits.MaxBytes * 2)
            throw ClientErrors.TooLarge("The row");
        try
        {
            var value = Value.Parse(json);
            return reader.GetDataTypeOID(ordinal + 1) switch
            {
                Bytes or BytesArray => Reformat(value, Base64),
                Instant or InstantArray => Reformat(value, Utc),
                Interval or IntervalArray => Reformat(value, Duration),
                _ => value,
            };
        }
        catch (JsonException error)
        {
            throw ClientErrors.NotJson("A column", error, $"JSON must be valid Unicode, and nest at most {ValueJson.MaxDepth} levels.");
        }
    }

    private static Value Reformat(Value value, Func<string, string> format) =>
        value.Kind switch
        {
            ValueKind.List => Value.List(value.Items.Select(item => Reformat(item, format))),
            ValueKind.Text => format(value.Text!),
            _ => value,
        };

    private static string Base64(string hex) =>
        hex.StartsWith("\\x", StringComparison.Ordinal) ? Convert.ToBase64String(Convert.FromHexString(hex.AsSpan(2))) : hex;

    /// <summary>Converts a timestamp to UTC, so that it does not depend on the server's time zone. "infinity" is unchanged.</summary>
    private static string Utc(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var instant)
            ? instant.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture)
            : text;

    /// <summary>Converts an interval to ISO 8601: "1 year 3 days 04:05:00" becomes "P1Y3DT4H5M".</summary>
    private static string Duration(string text)
    {
        if (IntervalText().Match(text) is not { Success: true, Groups: var parts })
            return text;
        string Part(string name, string sign = "") =>
            parts[name].Success && decimal.Parse(parts[name].Value, CultureInfo.InvariantCulture) is not 0 and var amount
                ? sign + amount.ToString(CultureInfo.InvariantCulture) + name.ToUpperInvariant()
                : "";

        var sign = parts["minus"].Value;
        var date = Part("Y") + Part("M") + Part("D");
        var time = Part("h", sign) + Part("m", sign) + Part("s", sign);
        if (time.Length > 0)
            return $"P{date}T{time}";
        return date.Length > 0 ? $"P{date}" : "PT0S";
    }

    [GeneratedRegex(
        @"^((?<Y>[-+]?\d+) years? ?)?((?<M>[-+]?\d+) mons? ?)?((?<D>[-+]?\d+) days? ?)?"
            + @"((\+|(?<minus>-))?(?<h>\d+):(?<m>\d+):(?<s>[\d.]+))?$"
    )]
    private static partial Regex IntervalText();
}
