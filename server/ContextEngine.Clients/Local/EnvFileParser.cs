using System.Text;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Clients;

/// <summary>A variable in a <c>.env</c> file.</summary>
/// <param name="Name">The variable's name.</param>
/// <param name="NameSpan">Where the name is in the text.</param>
/// <param name="Line">The name's line, counted from 1.</param>
/// <param name="Template">The value before interpolation, in which a literal <c>$</c> is doubled. Null for a name without a value.</param>
internal sealed record EnvEntry(string Name, TextSpan NameSpan, int Line, string? Template);

/// <summary>An error in a <c>.env</c> file. Its line is counted from 1.</summary>
internal sealed record EnvError(int Line, string Message, string Help)
{
    public ClientException In(string path) => new(ClientFailure.BadData, $"{path}:{Line}: {Message}", Help);
}

/// <summary>Parses the <c>.env</c> syntax of Docker Compose. It evaluates nothing, and after an error it goes on with the next line.</summary>
internal sealed class EnvFileParser
{
    private readonly string _text;
    private readonly List<EnvEntry> _entries = [];
    private readonly List<EnvError> _errors = [];
    private int _at;
    private int _line = 1;
    private int _countedTo;

    private EnvFileParser(string text) => _text = text;

    private ReadOnlySpan<char> Rest => _text.AsSpan(_at);

    private int LineEnd => Rest.IndexOf('\n') is >= 0 and var length ? _at + length : _text.Length;

    public static (List<EnvEntry> Entries, List<EnvError> Errors) Parse(string text)
    {
        var parser = new EnvFileParser(text);
        while (parser.SkipToEntry())
            parser.ReadEntry();
        return (parser._entries, parser._errors);
    }

    private bool SkipToEntry()
    {
        while (Rest is [var next, ..] && (char.IsWhiteSpace(next) || next is '#' or '\uFEFF'))
            _at = next == '#' ? LineEnd : _at + 1;
        _line += _text.AsSpan(_countedTo.._at).Count('\n');
        _countedTo = _at;
        return _at < _text.Length;
    }

    private void ReadEntry()
    {
        if (Rest.StartsWith("export ") || Rest.StartsWith("export\t"))
            _at += "export".Length;
        SkipSpaces();
        var start = _at;
        while (Rest is [var next, ..] && (char.IsLetterOrDigit(next) || next is '_' or '.' or '-' or '[' or ']'))
            _at++;
        var entry = new EnvEntry(_text[start.._at], new(start, _at), _line, null);
        SkipSpaces();
        if (entry.Name.Length > 0 && Rest is [] or ['\n', ..])
            _entries.Add(entry);
        else if (entry.Name.Length > 0 && Rest is ['=' or ':', ..])
        {
            _at++;
            SkipSpaces();
            _entries.Add(entry with { Template = Rest is ['"' or '\'', ..] ? ReadQuoted() : ReadUnquoted() });
        }
        else if (Rest is ['＝', ..])
            Fail("the equals sign is a full-width one (U+FF1D).", "Write NAME=value with an ordinary `=`.");
        else
            Fail("this is not a valid assignment.", "Write NAME=value, with no spaces or quotes in the name. A comment starts with `#`.");
    }

    private string ReadUnquoted()
    {
        var value = _text.AsSpan(_at..LineEnd);
        _at += value.Length;
        return (value.IndexOf(" #") is >= 0 and var comment ? value[..comment] : value).TrimEnd().ToString();
    }

    private string ReadQuoted()
    {
        var quote = _text[_at];
        var end = _at + 1;
        while (end < _text.Length && _text[end] != quote)
            end += _text[end] == '\\' ? 2 : 1;
        if (end >= _text.Length)
        {
            Fail($"the value has no closing `{quote}`.", $"End it with `{quote}`. A backslash before a quote escapes that quote.");
            return "";
        }
        var content = _text[(_at + 1)..end].Replace("\r\n", "\n", StringComparison.Ordinal);
        _at = end + 1;
        SkipSpaces();

        // Compose would read the rest as another variable, and so silently cut the value short.
        if (Rest is not ([] or ['\n' or '#', ..]) && !(_at > end + 1 && Rest[Lexical.NameEnd(Rest, 0)..] is ['=', ..]))
        {
            _line += _text.AsSpan(_countedTo.._at).Count('\n');
            _countedTo = _at;
            Fail(
                "there is text after the quote that closes the value.",
                $"Quote the whole value, and write a quote inside it as `\\{quote}`."
            );
        }
        return Unescape(content, quote);
    }

    private static string Unescape(string content, char quote)
    {
        var template = new StringBuilder(content.Length);
        for (var at = 0; at < content.Length; at++)
        {
            if (content[at] != '\\')
                template.Append(content[at]);
            else if (content[++at] == quote)
                template.Append(quote);
            else if (quote == '\'')
                template.Append('\\').Append(content[at]);
            else if (content[at] == '$')
                template.Append("$$");
            else if ("abfnrtv\\".IndexOf(content[at], StringComparison.Ordinal) is >= 0 and var escape)
                template.Append("\a\b\f\n\r\t\v\\"[escape]);
            else if (content.AsSpan(at) is ['0', >= '0' and <= '3', >= '0' and <= '7', >= '0' and <= '7', ..])
            {
                template.Append((char)Convert.ToByte(content.Substring(at + 1, 3), 8));
                at += 3;
            }
            else
                template.Append('\\').Append(content[at]);
        }
        return (quote == '\'' ? template.Replace("$", "$$") : template).ToString();
    }

    private void SkipSpaces()
    {
        while (Rest is [' ' or '\t' or '\v' or '\f' or '\r' or '\u0085' or '\u00A0', ..])
            _at++;
    }

    private void Fail(string message, string help)
    {
        const int MaxErrors = 100;
        _errors.Add(new(_line, message, help));
        _at = _errors.Count < MaxErrors ? LineEnd : _text.Length;
    }
}
