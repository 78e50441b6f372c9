namespace ContextEngine.Analysis.Code;

/// <summary>How one string literal is written.</summary>
/// <param name="OpeningLength">The length of its prefix and opening quotes.</param>
/// <param name="Closing">The text that ends it.</param>
internal readonly record struct StringSyntax(int OpeningLength, string Closing)
{
    public bool HasEscapes { get; init; }

    public bool IsMultiline { get; init; }

    /// <summary>The text that starts interpolated code, or null. The code ends at the matching brace.</summary>
    public string? Interpolation { get; init; }

    /// <summary>Whether two quotes stand for one, as in a verbatim string of C#.</summary>
    public bool DoublesQuotes { get; init; }

    /// <summary>The syntax of the string or character literal at the start of the text, or null if there is none.</summary>
    public static StringSyntax? At(ReadOnlySpan<char> text, CodeLanguage language) =>
        language switch
        {
            CodeLanguage.CSharp => InCSharp(text),
            CodeLanguage.Rust => InRust(text),
            CodeLanguage.Python => InPython(text),
            CodeLanguage.Php => text[0] switch
            {
                '\'' => Quoted('\'') with { IsMultiline = true },
                '"' or '`' => Quoted(text[0]) with { IsMultiline = true, Interpolation = "{$" },
                _ => null,
            },
            _ => text[0] switch
            {
                '\'' or '"' => Quoted(text[0]),
                '`' => Quoted('`') with { IsMultiline = true, Interpolation = "${" },
                _ => null,
            },
        };

    private static StringSyntax Quoted(char quote) => new(1, $"{quote}") { HasEscapes = true };

    private static int CountLeading(ReadOnlySpan<char> text, ReadOnlySpan<char> characters, int max)
    {
        var count = 0;
        while (count < text.Length && count < max && characters.Contains(text[count]))
            count++;
        return count;
    }

    private static StringSyntax? InCSharp(ReadOnlySpan<char> text)
    {
        if (text[0] == '\'')
            return Quoted('\'');
        var prefix = text[..CountLeading(text, "$@", max: 16)];
        var quotes = CountLeading(text[prefix.Length..], "\"", max: 64);
        if (quotes == 0)
            return null;
        var isVerbatim = prefix.Contains('@');
        var interpolation = prefix.Count('$') is var dollars and > 0 ? new string('{', dollars) : null;
        if (quotes >= 3 && !isVerbatim)
            return new(prefix.Length + quotes, new('"', quotes)) { IsMultiline = true, Interpolation = interpolation };
        return new(prefix.Length + 1, "\"")
        {
            HasEscapes = !isVerbatim,
            IsMultiline = isVerbatim,
            DoublesQuotes = isVerbatim,
            Interpolation = interpolation,
        };
    }

    private static StringSyntax? InRust(ReadOnlySpan<char> text)
    {
        if (text[0] == '"')
            return Quoted('"') with { IsMultiline = true };
        // Any other apostrophe starts a lifetime or a label.
        if (text is ['\'', '\\', ..] or ['\'', _, '\'', ..] or ['\'', >= '\uD800' and <= '\uDBFF', ..])
            return Quoted('\'');
        var prefix = text switch
        {
            ['r', ..] => 1,
            ['b' or 'c', 'r', ..] => 2,
            _ => 0,
        };
        var hashes = CountLeading(text[prefix..], "#", max: 255);
        return prefix > 0 && text[(prefix + hashes)..] is ['"', ..]
            ? new(prefix + hashes + 1, $"\"{new string('#', hashes)}") { IsMultiline = true }
            : null;
    }

    private static StringSyntax? InPython(ReadOnlySpan<char> text)
    {
        var prefix = text[..CountLeading(text, "rRbBuUfFtT", max: 2)];
        if (text[prefix.Length..] is not [('"' or '\'') and var quote, .. var rest])
            return null;
        var quotes = rest is [var second, var third, ..] && second == quote && third == quote ? 3 : 1;
        // Even in a raw string, a backslash keeps a quote from ending it.
        return new(prefix.Length + quotes, new(quote, quotes))
        {
            HasEscapes = true,
            IsMultiline = quotes == 3,
            Interpolation = prefix.ContainsAny("fFtT") ? "{" : null,
        };
    }
}
