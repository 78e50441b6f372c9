namespace ContextEngine.Manifests.Syntax;

/// <summary>Detects the typographic quotes of word processors and chat programs. YAML treats them as ordinary characters.</summary>
internal static class CurlyQuotes
{
    private const string Doubles = "“”„＂";
    private const string Singles = "‘’＇";

    /// <summary>The text between the curly quotes, if one pair encloses a whole unquoted scalar. Otherwise null.</summary>
    public static string? Inside(YamlNode node) => node is YamlScalar { Style: ScalarStyle.Plain } scalar ? Inside(scalar.Value) : null;

    public static string? Inside(string text)
    {
        if (text is not [var first, .., var last])
            return null;
        var quotes = Doubles.Contains(first) ? Doubles : Singles;
        return quotes.Contains(first) && quotes.Contains(last) && !text.AsSpan(1..^1).ContainsAny(quotes) ? text[1..^1] : null;
    }

    /// <summary>Whether a character is a curly form of the straight <paramref name="quote"/>.</summary>
    public static bool IsCurlyFormOf(char character, char quote) => (quote == '"' ? Doubles : Singles).Contains(character);
}
