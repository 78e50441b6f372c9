using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Runtime.Calls;

/// <summary>The escapes, prefixes and types of string literals. A literal with a placeholder is bound, so the server never reads them.</summary>
internal static partial class SqlLiterals
{
    /// <summary>Decodes the backslash escape that the text starts with.</summary>
    public static (string Text, int Length) MySqlEscape(ReadOnlySpan<char> text) =>
        (
            text[1] switch
            {
                '0' => "\0",
                'Z' => "\u001A",
                '%' or '_' => text[..2].ToString(), // These keep their backslash, for LIKE.
                var letter => CommonEscape(letter),
            },
            2
        );

    /// <summary>Decodes the backslash escape that the text starts with, in an <c>E'…'</c> string.</summary>
    public static (string Text, int Length) PostgresEscape(ReadOnlySpan<char> text)
    {
        var match = NumericEscape().Match(text.ToString());
        if (match.Groups["byte"].Captures is [_, ..] bytes)
        {
            var values = bytes.Select(code =>
                (byte)(code.Value[0] == 'x' ? Convert.ToInt32(code.Value[1..], 16) : Convert.ToInt32(code.Value, 8))
            );
            return (Encoding.UTF8.GetString([.. values]), match.Length);
        }
        if (!match.Success)
            return (text[1] == 'f' ? "\f" : CommonEscape(text[1]), 2);
        var point = int.Parse(match.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return (Rune.IsValid(point) ? char.ConvertFromUtf32(point) : $"{(char)point}", match.Length);
    }

    /// <summary>The length of the prefix that the SQL ends in: <c>N</c>, <c>E</c>, or a character set of MySQL such as <c>_utf8mb4</c>.</summary>
    public static int PrefixLength(string sql, DbDriver? driver) =>
        Prefix().Match(sql) is { Success: true } prefix && (prefix.Length == 1 || driver == DbDriver.MySql) ? prefix.Length : 0;

    /// <summary>The type name that the SQL ends in, as CAST needs it, and its length with the spaces after it.</summary>
    public static (string Type, int Length)? TypeBefore(string sql, DbDriver? driver) =>
        driver switch
        {
            DbDriver.Postgres when PostgresType().Match(sql) is { Success: true } type => (type.Value.TrimEnd(), type.Length),
            DbDriver.MySql when MySqlType().Match(sql) is { Success: true } type => type.Value.TrimEnd().ToUpperInvariant() switch
            {
                "DATE" => ("DATE", type.Length),
                "TIME" => ("TIME(6)", type.Length),
                _ => ("DATETIME(6)", type.Length),
            },
            _ => null,
        };

    /// <summary>The unit that the SQL starts with, as in <c>interval '7' day</c>. It must join the value, or 7 would be read as seconds.</summary>
    public static string? IntervalUnit(string sql) => Unit().Match(sql) is { Success: true } unit ? unit.Value : null;

    private static string CommonEscape(char letter) =>
        letter switch
        {
            'b' => "\b",
            'n' => "\n",
            'r' => "\r",
            't' => "\t",
            _ => $"{letter}",
        };

    [GeneratedRegex(@"^((\\(?<byte>x[0-9A-Fa-f]{1,2}|[0-7]{1,3}))+|\\u[0-9A-Fa-f]{4}|\\U00[0-9A-Fa-f]{6})")]
    private static partial Regex NumericEscape();

    [GeneratedRegex(@"\b([NnEe]|_utf8(mb[34])?\s*)\z", RegexOptions.RightToLeft)]
    private static partial Regex Prefix();

    [GeneratedRegex(
        @"\b(time(stamp)?(\s*\(\d\))?(\s+with(out)?\s+time\s+zone)?|timestamptz|timetz|date|interval|uuid|jsonb?|jsonpath|inet|cidr|macaddr|bytea|text"
            + @"|varchar|citext|bool(ean)?|int[248]?|integer|smallint|bigint|numeric|decimal|real|float[48]?|double\s+precision|money|point|ltree"
            + @"|tsquery|(int[48]|num|date|ts|tstz)range)\s*\z",
        RegexOptions.IgnoreCase | RegexOptions.RightToLeft
    )]
    private static partial Regex PostgresType();

    [GeneratedRegex(@"\b(date|time|timestamp)\s*\z", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex MySqlType();

    [GeneratedRegex(@"^\s*(year|month|day|hour|minute|second)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
