namespace ContextEngine.Editor.Cards;

/// <summary>Makes a manifest's text fit to be shown.</summary>
internal static class CardText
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

    private static bool IsControl(char character) => char.IsControl(character) || character is '\u2028' or '\u2029';
}
