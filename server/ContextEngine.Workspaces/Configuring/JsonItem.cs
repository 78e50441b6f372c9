using System.Text;
using System.Text.Json;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>A value of a JSON file with comments, and where it is written.</summary>
internal sealed class JsonItem(JsonItem? parent, string? name, TextSpan nameSpan, ValueKind kind, TextSpan span, string? text)
{
    private readonly int _index = parent?.Children.Count ?? 0;

    /// <summary>Null for the root, and in a list.</summary>
    public string? Name { get; } = name;

    public TextSpan NameSpan { get; } = nameSpan;

    public ValueKind Kind { get; } = kind;

    /// <summary>Of an object or list, only the opening bracket.</summary>
    public TextSpan Span { get; } = span;

    /// <summary>A string, or the spelling of a number or boolean.</summary>
    public string? Text { get; } = text;

    public List<JsonItem> Children { get; } = [];

    /// <summary>Such as <c>profiles.local.kvs.url</c>.</summary>
    public string Field =>
        Parent is null ? ""
        : Name is null ? $"{Parent.Field}[{_index}]"
        : Parent.FieldOf(Name);

    private JsonItem? Parent { get; } = parent;

    /// <summary>A field that is null is as good as absent.</summary>
    public JsonItem? this[string field] => Children.Find(child => child.Name == field && child.Kind != ValueKind.Null);

    /// <summary>As much of the text as can be read. Null where it holds no value.</summary>
    public static JsonItem? Parse(SourceText text, List<ConfigurationProblem> problems)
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
        var bytesPassed = 0;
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
                    var spelling =
                        isQuoted ? reader.GetString()
                        : kind is ValueKind.Number or ValueKind.Boolean ? text[span].ToString()
                        : null;
                    last = new(open, name, nameSpan, kind, span, spelling);
                    open?.Children.Add(last);
                    root = root ?? last;
                    name = null;
                    if (kind is ValueKind.Map or ValueKind.List)
                        open = last;
                }
            }
        }
        catch (JsonException fault)
        {
            var lineStart = 0;
            for (var line = 0; line < fault.LineNumber; line++)
                lineStart += utf8.AsSpan(lineStart).IndexOf((byte)'\n') + 1;
            var at = Encoding.UTF8.GetCharCount(utf8, 0, Math.Min(lineStart + (int)(fault.BytePositionInLine ?? 0), utf8.Length));
            var place =
                name is not null ? $" in `{open!.FieldOf(name)}`"
                : last is { Field.Length: > 0 } ? $" after `{last.Field}`"
                : "";
            if (root is not null || at < text.Length)
                problems.Add(SyntaxProblem(text, at, place, hasName: name is not null, isComplete: root is not null && open is null));
        }
        catch (InvalidOperationException)
        {
            problems.Add(
                new(new(offset - 1, offset), "This string holds an escape that is not valid Unicode.", "Write the character itself.")
            );
        }
        return root;

        int OffsetOf(int bytes)
        {
            offset += Encoding.UTF8.GetCharCount(utf8, bytesPassed, bytes - bytesPassed);
            bytesPassed = bytes;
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

    // The reader's own messages are written for programmers, and may quote a password.
    private static ConfigurationProblem SyntaxProblem(SourceText text, int at, string place, bool hasName, bool isComplete)
    {
        var rest = text.Content.AsSpan(at);
        var before = text.Content.AsSpan(0, at);
        var (what, help) = rest switch
        {
            _ when rest.IsWhiteSpace() => ("the file ends too early", "Close each open bracket and quote."),
            ['<', '<', '<', ..] or ['=', '=', '=', ..] => ("there is a merge-conflict mark", "Resolve the conflict."),
            ['`', '`', '`', ..] => ("there is a Markdown fence", "Remove the lines of backticks around the JSON."),
            _ when isComplete => ("this follows the closing brace", "Remove it, or the brace that closes the file too early."),
            _ when before is [.., '\\'] => ("a backslash starts no escape here", "Write `/` in paths, or double each backslash."),
            ['\r' or '\n', ..] => ("a string or word is cut off by the end of the line", "Close the quote."),
            ['\'' or '\u201C' or '\u201D', ..] => ("this is not JSON's quote", "Use straight double quotes."),
            ['\u3000' or '\u00A0', ..] => ("there is a full-width or no-break space", "Use a plain space."),
            ['#', ..] => ("`#` starts no comment", "Start a comment with `//`."),
            ['"', ..] when !hasName => ("a comma or colon is missing", "Put a comma between two entries, and a colon after each name."),
            [var first, ..] when char.IsLetter(first) => ("a word stands outside quotes", "Put names and texts in double quotes."),
            _ => ("this character does not belong here", "Check the commas, colons and brackets around it."),
        };
        if (rest.IsWhiteSpace())
            at = Math.Max(before.TrimEnd().Length - 1, 0);
        return new(new(at, Math.Min(at + 1, text.Length)), $"The JSON is malformed{place}: {what}.", help);
    }
}
