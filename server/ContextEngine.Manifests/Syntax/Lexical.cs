namespace ContextEngine.Manifests.Syntax;

/// <summary>Helpers that scan YAML text without a parser. Most take the text and an offset in it.</summary>
internal static class Lexical
{
    public static bool IsBreak(char character) => character is '\n' or '\r';

    /// <summary>Whether the character is a full-width or no-break space. They come from input methods and pasting, and are not white space in YAML.</summary>
    public static bool IsNonAsciiSpace(char character) => character is '\u3000' or '\u00A0';

    /// <summary>Whether the offset is at white space or outside the text.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text, int at) => (uint)at >= (uint)text.Length || text[at] is ' ' or '\t' or '\n' or '\r';

    public static int LineStart(ReadOnlySpan<char> text, int at) => text[..at].LastIndexOfAny('\n', '\r') + 1;

    public static int LineEnd(ReadOnlySpan<char> text, int at) =>
        text[at..].IndexOfAny('\n', '\r') is var end and >= 0 ? at + end : text.Length;

    public static int SkipSpaces(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && text[at] is ' ' or '\t')
            at++;
        return at;
    }

    /// <summary>Skips white space, line breaks and comments.</summary>
    public static int SkipTrivia(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && (IsBlank(text, at) || text[at] == '#'))
            at = text[at] == '#' ? LineEnd(text, at) : at + 1;
        return at;
    }

    /// <summary>Skips a node's anchor and tag (its "properties" in YAML terms), and the trivia after each.</summary>
    public static int SkipProperties(ReadOnlySpan<char> text, int at)
    {
        for (var last = '\0'; at < text.Length && text[at] is '&' or '!' && text[at] != last; at = SkipTrivia(text, at))
        {
            last = text[at];
            while (!IsBlank(text, at))
                at++;
        }
        return at;
    }

    /// <summary>Moves <paramref name="end"/> back over white space, but not before <paramref name="start"/>.</summary>
    public static int TrimEnd(ReadOnlySpan<char> text, int start, int end)
    {
        while (end > start && IsBlank(text, end - 1))
            end--;
        return end;
    }

    /// <summary>The offset after the quote that closes the one at <paramref name="at"/>, or -1.</summary>
    public static int QuoteEnd(ReadOnlySpan<char> text, int at)
    {
        var quote = text[at];
        for (at++; at < text.Length; at++)
        {
            if (quote == '"' ? text[at] == '\\' : text[at..] is ['\'', '\'', ..])
                at++;
            else if (text[at] == quote)
                return at + 1;
        }
        return -1;
    }

    /// <summary>The end of the unquoted text at the offset, excluding the line's comment and trailing white space.</summary>
    public static int PlainEnd(ReadOnlySpan<char> text, int at)
    {
        var end = at;
        while (end < text.Length && !IsBreak(text[end]) && !(text[end] == '#' && IsBlank(text, end - 1)))
            end++;
        return TrimEnd(text, at, end);
    }

    /// <summary>The offset of the colon that ends the key at <paramref name="at"/>, or -1 if no key starts there.</summary>
    public static int KeyColon(ReadOnlySpan<char> text, int at)
    {
        text = text[..LineEnd(text, at)];
        at = SkipProperties(text, at);
        if (at >= text.Length || text[at] is '[' or '{' or ']' or '}' or '|' or '>' || IsIndicator(text, at))
            return -1;
        if (text[at] is '"' or '\'')
        {
            var end = QuoteEnd(text, at);
            if (end >= 0)
                end = SkipSpaces(text, end);
            return end >= 0 && text[end..] is [':', ..] && IsBlank(text, end + 1) ? end : -1;
        }
        for (var end = PlainEnd(text, at); at < end; at++)
        {
            if (text[at] == ':' && IsBlank(text, at + 1))
                return at;
        }
        return -1;
    }

    /// <summary>Whether a key starts at the offset and has no value on its own line, as in <c>_load:</c>.</summary>
    public static bool IsKeyWithoutInlineValue(ReadOnlySpan<char> text, int at)
    {
        text = text[..LineEnd(text, at)];
        return KeyColon(text, at) is var colon and >= 0 && SkipProperties(text, SkipTrivia(text, colon + 1)) == text.Length;
    }

    /// <summary>The end of the run of characters that usually make up a key's name.</summary>
    public static int NameEnd(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && (char.IsLetterOrDigit(text[at]) || text[at] is '_' or '-' or '.'))
            at++;
        return at;
    }

    /// <summary>Whether a list item, an explicit key or its value starts at the offset.</summary>
    public static bool IsIndicator(ReadOnlySpan<char> text, int at) => text[at..] is ['-' or '?' or ':', ..] && IsBlank(text, at + 1);

    /// <summary>The offset of a colon directly after a name, as in <c>client:KVS</c>, or -1. A full-width colon counts too.</summary>
    public static int ColonAfterName(ReadOnlySpan<char> text, int at)
    {
        var end = NameEnd(text, at);
        return end > at && text[end..] is [':' or '：', ..] and not [':', '/', '/', ..] ? end : -1;
    }
}
