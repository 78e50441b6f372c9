using System.Text.Json;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Runtime;

/// <summary>Reads and writes the File client's JSON files, and explains the syntax errors that manual editing causes.</summary>
internal static class JsonFile
{
    /// <exception cref="ClientException">The bytes are not valid JSON.</exception>
    public static Value? Read(byte[]? bytes)
    {
        if (bytes is null)
            return null;
        var (text, _, decodingError) = TextDecoder.Decode(bytes);
        if (decodingError is not null)
            throw new ClientException(
                ClientFailure.BadData,
                $"Line {text.LineOf(decodingError.Span.Start) + 1}: {decodingError.Message}",
                decodingError.Help
            );
        if (text.Content.AsSpan().IsWhiteSpace())
            throw new ClientException(ClientFailure.BadData, "The file is empty.", "Put a JSON value in it, or delete it.");
        try
        {
            return Value.Parse(text.Content);
        }
        catch (JsonException invalid)
        {
            var ((line, column), what, help) = Explain(text, invalid);
            throw new ClientException(
                ClientFailure.BadData,
                $"The file is not valid JSON: {what} at line {line + 1}, column {column + 1}.",
                help
            );
        }
    }

    /// <summary>Describes a syntax error. The parser's own message quotes the text, which may be a secret.</summary>
    public static (LinePosition Position, string What, string Help) Explain(SourceText text, JsonException invalid)
    {
        var line = (int)(invalid.LineNumber ?? 0);
        var position = new LinePosition(line, ColumnOf(text, line, (int)(invalid.BytePositionInLine ?? 0)));
        var (what, help) = Explain(text, text.OffsetOf(position));
        return (position, what, help);
    }

    public static byte[] Write(Value value) => [.. ValueJson.ToUtf8(value, indented: true), (byte)'\n'];

    private static int ColumnOf(SourceText text, int line, int bytes)
    {
        var column = 0;
        foreach (var rune in text[text.LineSpan(Math.Min(line, text.LineCount - 1))].EnumerateRunes())
        {
            bytes -= rune.Utf8SequenceLength;
            if (bytes < 0)
                break;
            column += rune.Utf16SequenceLength;
        }
        return column;
    }

    private static (string What, string Help) Explain(SourceText text, int offset) =>
        text.Content.AsSpan(offset).TrimEnd(" \t\r\n") switch
        {
            [] => ("unexpected end of file", "Close all quotes and brackets, or restore the file."),
            ['}' or ']', ..] when text.Content.AsSpan(0, offset).TrimEnd().EndsWith(',') => (
                "trailing comma before the bracket",
                "Remove the last comma."
            ),
            ['/' or '#', ..] => ("unexpected comment", "Remove the comment. JSON does not allow comments."),
            ['\'' or '“' or '”', ..] => ("wrong kind of quote", "Use straight double quotes."),
            ['\u3000' or '\u00A0', ..] => ("full-width or no-break space", "Replace it with a plain space."),
            ['<', '<', '<', ..] => ("merge conflict marker", "Resolve the merge conflict."),
            ['`', '`', '`', ..] => ("Markdown code fence", "Remove the lines of backticks around the JSON."),
            [var first, ..] when char.IsLetter(first) => (
                "unquoted word",
                "Put it in double quotes. JSON allows only true, false and null without quotes, not NaN or Infinity."
            ),
            _ => ("syntax error", "Check for a missing comma, quote or bracket."),
        };
}
