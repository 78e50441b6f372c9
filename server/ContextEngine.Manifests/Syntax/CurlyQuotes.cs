namespace ContextEngine.Manifests.Syntax;

/// <summary>The quotes of word processors and chat programs, which YAML takes for part of the text.</summary>
internal static class CurlyQuotes
{
    private const string Doubles = "“”„＂";
    private const string Singles = "‘’＇";

    /// <summary>What is between them, where one pair encloses all of a text that has no real quotes.</summary>
    public static string? Inside(YamlNode node) => node is YamlScalar { Style: ScalarStyle.Plain } scalar ? Inside(scalar.Value) : null;

    public static string? Inside(string text)
    {
        if (text is not [var first, .., var last])
            return null;
        var quotes = Doubles.Contains(first) ? Doubles : Singles;
        return quotes.Contains(first) && quotes.Contains(last) && !text.AsSpan(1..^1).ContainsAny(quotes) ? text[1..^1] : null;
    }

    /// <summary>Whether a character is the curly form of a real quote.</summary>
    public static bool StandsFor(char character, char quote) => (quote == '"' ? Doubles : Singles).Contains(character);
}
