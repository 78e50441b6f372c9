namespace ContextEngine.Editor.Cards;

/// <summary>Makes text from a manifest safe to display.</summary>
internal static class CardText
{
    /// <summary>Replaces line breaks with spaces, and escapes other control characters so that a terminal does not interpret them.</summary>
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
