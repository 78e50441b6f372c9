using System.Text;

namespace ContextEngine.Generators;

/// <summary>Makes text from manifests and stores safe to display.</summary>
internal static class DisplayText
{
    /// <summary>Replaces control characters, including line breaks, with visible symbols, and each tab with four spaces.</summary>
    public static string Safe(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyExceptInRange(' ', '~'))
            return text.ToString();
        var safe = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (character == '\t')
                safe.Append("    ");
            else if (character < ' ')
                safe.Append((char)('\u2400' + character));
            else if (IsControl(character))
                safe.Append('\uFFFD');
            else
                safe.Append(character);
        }
        return safe.ToString();
    }

    /// <summary>Whether a character is a control character, a line separator, or changes the text direction.</summary>
    public static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
