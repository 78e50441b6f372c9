using System.Globalization;
using System.Text;

namespace ContextEngine.Cli.Output;

internal static class DisplayWidth
{
    /// <summary>The number of terminal cells that a text without control characters occupies.</summary>
    public static int Of(ReadOnlySpan<char> text)
    {
        if (Ascii.IsValid(text))
            return text.Length;
        var width = 0;
        for (int length; !text.IsEmpty; text = text[length..])
        {
            length = StringInfo.GetNextTextElementLength(text);
            width += WidthOfCluster(text[..length]);
        }
        return width;
    }

    private static int WidthOfCluster(ReadOnlySpan<char> cluster)
    {
        Rune.DecodeFromUtf16(cluster, out var first, out _);
        if (Rune.GetUnicodeCategory(first) is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark or UnicodeCategory.Format)
            return 0;
        // U+FE0F selects the wide emoji form, and a half-width kana's voicing mark takes a cell of its own.
        return IsWide(first.Value) || cluster[1..].ContainsAny('\uFE0F', '\uFF9E', '\uFF9F') ? 2 : 1;
    }

    private static bool IsWide(int code) =>
        code
            is (>= 0x1100 and <= 0x115F)
                or (>= 0x2E80 and <= 0x303E)
                or (>= 0x3041 and <= 0x4DBF)
                or (>= 0x4E00 and <= 0xA4CF)
                or (>= 0xA960 and <= 0xA97F)
                or (>= 0xAC00 and <= 0xD7A3)
                or (>= 0xF900 and <= 0xFAFF)
                or (>= 0xFE10 and <= 0xFE19)
                or (>= 0xFE30 and <= 0xFE6F)
                or (>= 0xFF01 and <= 0xFF60)
                or (>= 0xFFE0 and <= 0xFFE6)
                or (>= 0x1B000 and <= 0x1B2FF)
                or (>= 0x1F18E and <= 0x1F64F)
                or (>= 0x1F680 and <= 0x1F6FF)
                or (>= 0x1F7E0 and <= 0x1F7F0)
                or (>= 0x1F90C and <= 0x1F9FF)
                or (>= 0x1FA70 and <= 0x1FAFF)
                or (>= 0x20000 and <= 0x3FFFD)
        || (code is >= 0x231A and <= 0x2B55 && "⌚⌛⏩⏪⏫⏬⏰⏳◽◾☔☕♈♉♊♋♌♍♎♏♐♑♒♓♿⚓⚡⚪⚫⚽⚾⛄⛅⛎⛔⛪⛲⛳⛵⛺⛽✅✊✋✨❌❎❓❔❕❗➕➖➗➰➿⬛⬜⭐⭕".Contains((char)code));
}
