using System.Text.RegularExpressions;

namespace ContextEngine.Clients;

/// <summary>Recognizes numbers and timestamps in the text of a value.</summary>
internal static partial class SqlValueText
{
    /// <summary>Whether the value is a number, or a string that JSON would read as one. "007" is not.</summary>
    public static bool IsNumber(Value value) => value.Text is { } text && JsonNumber().IsMatch(text);

    /// <summary>Whether a database converts all of the text to a number, also with leading zeros or spaces.</summary>
    public static bool ConvertsToNumber(string text) => SqlNumber().IsMatch(text);

    public static bool IsTimestamp(string? text) => text is not null && Timestamp().IsMatch(text);

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex JsonNumber();

    [GeneratedRegex(@"^ *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)? *\z")]
    private static partial Regex SqlNumber();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)? ?(Z|UTC|[-+][0-9]{2}(:?[0-9]{2})?)?\z")]
    private static partial Regex Timestamp();
}
