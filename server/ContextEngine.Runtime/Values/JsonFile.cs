using System.Text.Json;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Runtime;

/// <summary>The JSON files of the File client, as people save them.</summary>
internal static class JsonFile
{
    /// <exception cref="ClientException">The bytes are no JSON.</exception>
    public static Value? Read(byte[]? bytes)
    {
        if (bytes is null)
            return null;
        var (text, _, fault) = TextDecoder.Decode(bytes);
        if (fault is not null)
            throw new ClientException(ClientFailure.BadData, $"Line {text.LineOf(fault.Span.Start) + 1}: {fault.Message}", fault.Help);
        if (text.Content.AsSpan().IsWhiteSpace())
            throw new ClientException(ClientFailure.BadData, "The file is empty.", "Put a JSON value in it, or delete it.");
        try
        {
            return Value.Parse(text.Content);
        }
        catch (JsonException invalid)
        {
            // The parser's own message quotes the text, which may be a secret.
            var line = (int)(invalid.LineNumber ?? 0);
            var column = ColumnOf(text, line, (int)(invalid.BytePositionInLine ?? 0));
            var (what, help) = Explain(text, text.OffsetOf(new(line, column)));
            throw new ClientException(
                ClientFailure.BadData,
                $"The file is not JSON: {what} at line {line + 1}, column {column + 1}.",
                help
            );
        }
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
            [] => ("it ends too early", "Close its quotes and brackets, or restore the file."),
            ['}' or ']', ..] when text.Content.AsSpan(0, offset).TrimEnd().EndsWith(',') => (
                "a comma comes before the bracket",
                "Remove the last comma."
            ),
            ['/' or '#', ..] => ("there is a comment", "Remove it, since JSON has none."),
            ['\'' or '“' or '”', ..] => ("there is the wrong kind of quote", "Use straight double quotes."),
            ['\u3000' or '\u00A0', ..] => ("there is a full-width or no-break space", "Replace it with a plain space."),
            ['<', '<', '<', ..] => ("there is a merge-conflict mark", "Finish the merge."),
            ['`', '`', '`', ..] => ("there is a Markdown fence", "Remove the lines of backticks around the JSON."),
            [var first, ..] when char.IsLetter(first) => (
                "a word stands outside quotes",
                "Put it in double quotes. JSON's only words are true, false and null: it has no NaN or Infinity."
            ),
            _ => ("it goes wrong", "Look there for a missing comma, quote or bracket."),
        };
}
