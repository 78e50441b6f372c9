using System.Text;
using System.Text.Json;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>A value in a JSON file that allows comments, with its position in the text.</summary>
internal sealed class JsonItem(JsonItem? parent, string? name, TextSpan nameSpan, ValueKind kind, TextSpan span, string? text)
{
    private readonly int _index = parent?.Children.Count ?? 0;

    /// <summary>The field name. Null for the root and for list items.</summary>
    public string? Name { get; } = name;

    public TextSpan NameSpan { get; } = nameSpan;

    public ValueKind Kind { get; } = kind;

    /// <summary>The span of the value. For an object or list, it covers only the opening bracket.</summary>
    public TextSpan Span { get; } = span;

    /// <summary>The value of a string, or the source text of a number or boolean.</summary>
    public string? Text { get; } = text;

    public List<JsonItem> Children { get; } = [];

    /// <summary>The path from the root, such as <c>profiles.local.kvs.url</c>.</summary>
    public string Field =>
        Parent switch
        {
            null => "",
            _ when Name is null => $"{Parent.Field}[{_index}]",
            _ => Parent.FieldOf(Name),
        };

    private JsonItem? Parent { get; } = parent;

    /// <summary>The field with this name. A field whose value is null is treated as absent.</summary>
    public JsonItem? this[string field] => Children.Find(child => child.Name == field && child.Kind != ValueKind.Null);

    /// <summary>Parses the text up to the first syntax error. Returns null if it contains no value.</summary>
    public static JsonItem? Parse(SourceText text, List<ConfigurationError> errors)
    {
        var utf8 = Encoding.UTF8.GetBytes(text.Content);
        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        JsonItem? root = null,
            open = null,
            last = null;
        string? name = null;
        var nameSpan = default(TextSpan);
        var bytesRead = 0;
        var offset = 0;
        try
        {
            while (reader.Read())
            {
                var token = reader.TokenType;
                var start = OffsetOf((int)reader.TokenStartIndex);
                var isQuoted = token is JsonTokenType.PropertyName or JsonTokenType.String;
                TextSpan span = new(
                    start,
                    OffsetOf((int)reader.TokenStartIndex + Math.Max(reader.ValueSpan.Length + (isQuoted ? 2 : 0), 1))
                );
                if (token is JsonTokenType.PropertyName)
                {
                    name = reader.GetString();
                    nameSpan = span;
                }
                else if (token is JsonTokenType.EndObject or JsonTokenType.EndArray)
                {
                    last = open;
                    open = open!.Parent;
                }
                else
                {
                    var kind = KindOf(token);
                    var scalar = kind switch
                    {
                        ValueKind.Text => reader.GetString(),
                        ValueKind.Number or ValueKind.Boolean => text[span].ToString(),
                        _ => null,
                    };
                    last = new(open, name, nameSpan, kind, span, scalar);
                    open?.Children.Add(last);
                    root = root ?? last;
                    name = null;
                    if (kind is ValueKind.Map or ValueKind.List)
                        open = last;
                }
            }
        }
        catch (JsonException error)
        {
            var lineStart = 0;
            for (var line = 0; line < error.LineNumber; line++)
                lineStart += utf8.AsSpan(lineStart).IndexOf((byte)'\n') + 1;
            var at = Encoding.UTF8.GetCharCount(utf8, 0, Math.Min(lineStart + (int)(error.BytePositionInLine ?? 0), utf8.Length));
            var location = "";
            if (name is not null)
                location = $" in `{open!.FieldOf(name)}`";
            else if (last is { Field.Length: > 0 })
                location = $" after `{last.Field}`";
            if (root is not null || at < text.Length)
                errors.Add(
                    DescribeSyntaxError(text, at, location, hasName: name is not null, isComplete: root is not null && open is null)
                );
        }
        catch (InvalidOperationException)
        {
            errors.Add(
                new(
                    new(offset - 1, offset),
                    "This string contains an escape sequence that is not valid Unicode.",
                    "Write the character itself."
                )
            );
        }
        return root;

        int OffsetOf(int bytes)
        {
            offset += Encoding.UTF8.GetCharCount(utf8, bytesRead, bytes - bytesRead);
            bytesRead = bytes;
            return offset;
        }
    }

    private string FieldOf(string child) => Parent is null ? child : $"{Field}.{child}";

    private static ValueKind KindOf(JsonTokenType token) =>
        token switch
        {
            JsonTokenType.StartObject => ValueKind.Map,
            JsonTokenType.StartArray => ValueKind.List,
            JsonTokenType.String => ValueKind.Text,
            JsonTokenType.Number => ValueKind.Number,
            JsonTokenType.Null => ValueKind.Null,
            _ => ValueKind.Boolean,
        };

    // Utf8JsonReader's messages describe its own API, and may quote a password.
    private static ConfigurationError DescribeSyntaxError(SourceText text, int at, string location, bool hasName, bool isComplete)
    {
        var rest = text.Content.AsSpan(at);
        var before = text.Content.AsSpan(0, at);
        var (what, help) = rest switch
        {
            _ when rest.IsWhiteSpace() => ("the file ends too early", "Close each open bracket and quote."),
            ['<', '<', '<', ..] or ['=', '=', '=', ..] => ("there is a merge conflict marker", "Resolve the conflict."),
            ['`', '`', '`', ..] => ("there is a Markdown code fence", "Remove the lines of backticks around the JSON."),
            _ when isComplete => (
                "there is text after the closing brace",
                "Remove the text, or the brace that closes the object too early."
            ),
            _ when before is [.., '\\'] => ("the escape sequence is invalid", "Write `/` in paths, or double each backslash."),
            ['\r' or '\n', ..] => ("the line ends in the middle of a string or word", "Close the quote."),
            ['\'' or '\u201C' or '\u201D', ..] => ("this kind of quote is not allowed", "Use straight double quotes."),
            ['\u3000' or '\u00A0', ..] => ("there is a full-width or no-break space", "Use a plain space."),
            ['#', ..] => ("`#` does not start a comment", "Start a comment with `//`."),
            ['"', ..] when !hasName => ("a comma or colon is missing", "Put a comma between two entries, and a colon after each name."),
            [var first, ..] when char.IsLetter(first) => ("a word is not in quotes", "Put names and strings in double quotes."),
            _ => ("this character is not expected here", "Check the commas, colons and brackets around it."),
        };
        if (rest.IsWhiteSpace())
            at = Math.Max(before.TrimEnd().Length - 1, 0);
        return new(new(at, Math.Min(at + 1, text.Length)), $"The JSON is malformed{location}: {what}.", help);
    }
}
