namespace ContextEngine.Editor.Cards;

/// <summary>Makes a manifest's text fit to be shown.</summary>
internal static class DisplayText
{
    /// <summary>Line breaks become spaces, and other control characters, which a terminal would obey, their code.</summary>
    public static string OneLine(string text) =>
        !text.Any(IsControl)
            ? text
            : string.Concat(
                text.Select(character =>
                    character switch
                    {
                        '\n' or '\r' or '\t' or '\u2028' or '\u2029' => " ",
                        _ when IsControl(character) => $"\\u{(int)character:X4}",
                        _ => character.ToString(),
                    }
                )
            );

    public static string Shortened(string text, int most) =>
        text.Length <= most ? text : $"{text.AsSpan(0, char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)}…";

    /// <summary>Such as "1 key" and "2 keys".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    private static bool IsControl(char character) => char.IsControl(character) || character is '\u2028' or '\u2029';
}
