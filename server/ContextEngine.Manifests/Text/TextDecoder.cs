using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ContextEngine.Manifests.Text;

/// <summary>An encoding error: its first position in the decoded text, its message and its help text.</summary>
internal sealed record DecodingError(TextSpan Span, string Message, string Help);

/// <summary>A file's text, decoded as well as possible, without the byte-order mark.</summary>
/// <param name="Text">The text.</param>
/// <param name="Encoding">The detected encoding. If there is no error, encoding the text with its preamble reproduces the file.</param>
/// <param name="Error">The encoding error. Null for valid UTF-8, and for valid UTF-16 and UTF-32 with a byte-order mark.</param>
internal sealed record DecodedText(SourceText Text, Encoding Encoding, DecodingError? Error);

/// <summary>Decodes every text file that the tools read: manifests, configuration, <c>.env</c>, JSON and SQL files.</summary>
internal static class TextDecoder
{
    private const string SaveAsUtf8 = "Save the file as UTF-8.";
    private const int ShiftJis = 932,
        EucJp = 51932,
        WindowsLatin1 = 1252;

    private static readonly UTF8Encoding Utf8WithoutBom = new(false);

    public static DecodedText Decode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => DecodeUtf8(bytes[3..], Encoding.UTF8),
            [0xFF, 0xFE, 0, 0, ..] => DecodeWide(bytes[4..], Encoding.UTF32),
            [0, 0, 0xFE, 0xFF, ..] => DecodeWide(bytes[4..], new UTF32Encoding(bigEndian: true, byteOrderMark: true)),
            [0xFF, 0xFE, ..] => DecodeWide(bytes[2..], Encoding.Unicode),
            [0xFE, 0xFF, ..] => DecodeWide(bytes[2..], Encoding.BigEndianUnicode),
            _ => DecodeUtf8(bytes, Utf8WithoutBom),
        };

    private static DecodedText DecodeUtf8(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        if (bytes.Contains((byte)0))
            return DecodeWithZeros(bytes);
        return Utf8.IsValid(bytes) ? new(new SourceText(encoding.GetString(bytes)), encoding, null) : DecodeLegacy(bytes);
    }

    private static DecodedText DecodeWide(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        var text = encoding.GetString(bytes);
        var firstInvalid = text.IndexOf('\uFFFD');
        return firstInvalid < 0 || bytes.SequenceEqual(encoding.GetBytes(text))
            ? new(new SourceText(text), encoding, null)
            : WithError(
                text,
                encoding,
                firstInvalid,
                $"The file has a {encoding.WebName.ToUpperInvariant()} byte-order mark, but is corrupt here."
            );
    }

    private static DecodedText DecodeWithZeros(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in (ReadOnlySpan<Encoding>)[Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            var wide = encoding.GetString(bytes);
            var ascii = 0;
            foreach (var character in wide)
                ascii += character is '\n' or (>= ' ' and <= '~') ? 1 : 0;
            if (ascii * 3 > wide.Length && !wide.Contains('\0') && !wide.Contains('\uFFFD'))
                return WithError(wide, encoding, 0, "The file is UTF-16 without a byte-order mark.");
        }
        var text = Utf8WithoutBom.GetString(bytes);
        const string Message = "The file contains binary data, not text: there is a zero byte here.";
        return WithError(text, Utf8WithoutBom, text.IndexOf('\0'), Message, "Restore the file, or save it as UTF-8 text.");
    }

    private static DecodedText DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        var valid = 0;
        while (Rune.DecodeFromUtf8(bytes[valid..], out _, out var length) == OperationStatus.Done)
            valid += length;

        var lenient = Utf8WithoutBom.GetString(bytes);
        var invalidCount = lenient.AsSpan().Count('\uFFFD');
        var validNonAscii = -invalidCount;
        foreach (var character in lenient)
            validNonAscii += char.IsAscii(character) ? 0 : 1;
        if (validNonAscii >= invalidCount)
            return WithError(
                lenient,
                Utf8WithoutBom,
                Utf8WithoutBom.GetCharCount(bytes[..valid]),
                $"The byte 0x{bytes[valid]:X2} here is not UTF-8."
            );

        var first = bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F);
        var (page, guess) = GuessCodePage(bytes);
        var encoding = CodePage(page);
        return WithError(encoding.GetString(bytes), encoding, first, $"The file is not UTF-8: it looks like {guess}.");
    }

    private static (int Page, string Name) GuessCodePage(ReadOnlySpan<byte> bytes)
    {
        if (LooksJapanese(bytes, EucJp, '\u30FF'))
            return (EucJp, "EUC-JP");
        if (bytes.ContainsAnyInRange((byte)0x81, (byte)0x9F) && LooksJapanese(bytes, ShiftJis, '\u9FFF'))
            return (ShiftJis, "Shift-JIS");
        return (WindowsLatin1, LooksLatin(bytes) ? "Latin-1 (Windows-1252)" : "an older encoding, such as GBK, EUC-KR or Windows-1251");
    }

    /// <summary>Whether all runs of non-ASCII bytes are short. Accented letters come alone or in pairs, while other scripts fill whole words.</summary>
    private static bool LooksLatin(ReadOnlySpan<byte> bytes)
    {
        var run = 0;
        for (var at = 0; at < bytes.Length && run < 4; at++)
            run = bytes[at] > 0x7F ? run + 1 : 0;
        return run < 4;
    }

    private static Encoding CodePage(int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"))
        ?? Utf8WithoutBom;

    /// <summary>
    /// Whether the decoded text contains a character between U+3000 and <paramref name="last"/>. Characters next to an ASCII letter
    /// are ignored, because a Latin-1 accented letter and the byte after it often decode to one by accident.
    /// </summary>
    private static bool LooksJapanese(ReadOnlySpan<byte> bytes, int page, char last)
    {
        var text = CodePage(page).GetString(bytes);
        if (text.Contains('\uFFFD'))
            return false;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] < '\u3000')
                continue;
            var inWord = (at > 0 && char.IsAsciiLetter(text[at - 1])) || (at + 1 < text.Length && char.IsAsciiLetter(text[at + 1]));
            if (!inWord && text[at] <= last)
                return true;
        }
        return false;
    }

    private static DecodedText WithError(string text, Encoding encoding, int at, string message, string help = SaveAsUtf8) =>
        new(new SourceText(text), encoding, new DecodingError(new(at, Math.Min(at + 1, text.Length)), message, help));
}
