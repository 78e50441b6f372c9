namespace ContextEngine.Analysis.Code;

internal enum CodeTokenKind : byte
{
    Name,

    /// <summary>One character of punctuation.</summary>
    Symbol,

    /// <summary>A string without escapes or interpolation. The token covers its content.</summary>
    PlainString,

    /// <summary>A plain string that has no closing quote on its line. The token covers the rest of the line.</summary>
    UnclosedString,

    /// <summary>Any other string. The token covers its content up to the first escape or interpolation.</summary>
    ComputedString,
    Other,
}

internal readonly record struct CodeToken(CodeTokenKind Kind, int Start, int End);

/// <summary>
/// Splits source code into names, punctuation and strings, and drops comments. It knows just enough of each language to tell code
/// from text, and accepts any input. Interpolated code follows the token of its string.
/// </summary>
internal sealed class CodeLexer(string text, CodeLanguage language)
{
    private const int MaxInterpolationDepth = 32;

    private readonly List<CodeToken> _tokens = [];
    private int _at;
    private int _depth;
    private int _noRegexBefore;

    private ReadOnlySpan<char> Rest => text.AsSpan(Math.Min(_at, text.Length));

    public static List<CodeToken> Read(string text, CodeLanguage language)
    {
        var lexer = new CodeLexer(text, language);
        if (language == CodeLanguage.Php)
            lexer.SkipPast("<?");
        lexer.ReadCode();
        return lexer._tokens;
    }

    /// <summary>Reads to the end of the text or, inside a string, up to the brace that ends the interpolation.</summary>
    private void ReadCode()
    {
        var brackets = 0;
        while (_at < text.Length)
        {
            var character = text[_at];
            if (char.IsWhiteSpace(character) || (character == '\\' && language == CodeLanguage.Python))
                _at++;
            else if (character is '/' or '#' or '?' or '<' && SkipText())
                continue;
            else if (StringSyntax.At(Rest, language) is { } syntax && !IsApostropheInMarkup())
                ReadString(syntax);
            else if (IsNameCharacter(character))
                ReadName();
            else if (_depth > 0 && brackets <= 0 && EndsInterpolation())
                return;
            else
            {
                brackets += (character is '(' or '[' or '{' ? 1 : 0) - (character is ')' or ']' or '}' ? 1 : 0);
                _tokens.Add(new(CodeTokenKind.Symbol, _at, ++_at));
            }
        }
    }

    private static bool IsNameCharacter(char character) => char.IsLetterOrDigit(character) || character is '_' or '$';

    private void ReadName()
    {
        var start = _at;
        while (_at < text.Length && IsNameCharacter(text[_at]))
            _at++;
        _tokens.Add(new(CodeTokenKind.Name, start, _at));
    }

    /// <summary>Whether the interpolated code ends here, at its brace or at a format such as <c>:#,##0</c>.</summary>
    private bool EndsInterpolation() =>
        text[_at] == '}' || (language is CodeLanguage.CSharp or CodeLanguage.Python && Rest is [':', not ':', ..] && text[_at - 1] != ':');

    /// <summary>Whether a quote directly follows a word, as in the JSX text <c>Don't</c>.</summary>
    private bool IsApostropheInMarkup() =>
        language == CodeLanguage.JavaScript
        && text[_at] == '\''
        && _tokens is [.., { Kind: CodeTokenKind.Name } word]
        && word.End == _at
        && !IsKeywordBeforeValue(word);

    private bool IsKeywordBeforeValue(CodeToken word) =>
        text.AsSpan(word.Start..word.End) is "return" or "case" or "typeof" or "from" or "import" or "in" or "of" or "else" or "yield";

    /// <summary>Skips a comment, or other text that is neither code nor a string. Returns whether there was any.</summary>
    private bool SkipText()
    {
        switch (language, text[_at])
        {
            case (CodeLanguage.Python or CodeLanguage.CSharp, '#'):
            case (CodeLanguage.Php, '#') when Rest is not [_, '[', ..]:
            case (not CodeLanguage.Python, '/') when Rest is [_, '/', ..]:
                var line = RestOfLine();
                _at += language == CodeLanguage.Php && line.IndexOf("?>") is var close and >= 0 ? close : line.Length;
                return true;
            case (not CodeLanguage.Python, '/') when Rest is [_, '*', ..]:
                SkipBlockComment();
                return true;
            case (CodeLanguage.JavaScript, '/'):
                return SkipRegularExpression();
            case (CodeLanguage.Php, '?') when Rest is [_, '>', ..]:
                _tokens.Add(new(CodeTokenKind.Other, _at, _at + 2));
                SkipPast("<?");
                return true;
            case (CodeLanguage.Php, '<') when Rest.StartsWith("<<<"):
                return SkipHeredoc();
            default:
                return false;
        }
    }

    private ReadOnlySpan<char> RestOfLine() => Rest.IndexOfAny('\r', '\n') is var end and >= 0 ? Rest[..end] : Rest;

    private void SkipPast(string end) => _at = Rest.IndexOf(end) is var found and >= 0 ? _at + found + end.Length : text.Length;

    private void SkipBlockComment()
    {
        _at += 2;
        for (var open = 1; open > 0 && _at < text.Length; )
        {
            var change = Rest switch
            {
                ['*', '/', ..] => -1,
                ['/', '*', ..] when language == CodeLanguage.Rust => 1,
                _ => 0,
            };
            open += change;
            _at += change == 0 ? 1 : 2;
        }
    }

    private bool SkipRegularExpression()
    {
        // After a value the slash divides, and after `<` it closes a JSX element.
        var followsValue =
            _tokens is [.., var last]
            && last.Kind switch
            {
                CodeTokenKind.Symbol => text[last.Start] is ')' or ']' or '}' or '<',
                CodeTokenKind.Name => !IsKeywordBeforeValue(last),
                _ => true,
            };
        if (followsValue || _at < _noRegexBefore)
            return false;
        var isInClass = false;
        var end = _at + 1;
        for (; end < text.Length && text[end] is not ('\r' or '\n'); end++)
        {
            if (text[end] == '\\')
                end++;
            else if (text[end] is '[' or ']')
                isInClass = text[end] == '[';
            else if (text[end] == '/' && !isInClass)
            {
                _tokens.Add(new(CodeTokenKind.Other, _at, _at = end + 1));
                return true;
            }
        }
        _noRegexBefore = end;
        return false;
    }

    private bool SkipHeredoc()
    {
        var opening = Rest[3..].TrimStart(" \t\"'");
        var length = 0;
        while (length < opening.Length && IsNameCharacter(opening[length]))
            length++;
        if (length == 0)
            return false;
        var start = _at;
        for (SkipPast("\n"); _at < text.Length; SkipPast("\n"))
        {
            var line = Rest.TrimStart(" \t");
            if (line.StartsWith(opening[..length]) && (line.Length == length || !IsNameCharacter(line[length])))
            {
                _at = text.Length - line.Length + length;
                break;
            }
        }
        _tokens.Add(new(CodeTokenKind.Other, start, _at));
        return true;
    }

    private void ReadString(StringSyntax syntax)
    {
        var index = _tokens.Count;
        var start = _at += syntax.OpeningLength;
        _tokens.Add(new(CodeTokenKind.Other, start, start));
        (CodeTokenKind Kind, int End)? plainPart = null;
        while (_at < text.Length)
        {
            var character = text[_at];
            if (character is '\r' or '\n')
            {
                plainPart ??= (CodeTokenKind.UnclosedString, _at);
                if (!syntax.IsMultiline)
                    break;
                _at++;
            }
            else if (EscapeLength(syntax) is var escape and > 0)
            {
                plainPart ??= (CodeTokenKind.ComputedString, _at);
                _at += escape;
            }
            else if (character == syntax.Closing[0] && Rest.StartsWith(syntax.Closing))
            {
                plainPart ??= (CodeTokenKind.PlainString, _at);
                _at += syntax.Closing.Length;
                break;
            }
            else if (syntax.Interpolation is { } opening && Rest.StartsWith(opening))
            {
                plainPart ??= (CodeTokenKind.ComputedString, _at);
                ReadInterpolation(opening);
            }
            else
                _at++;
        }
        var (kind, end) = plainPart ?? (CodeTokenKind.UnclosedString, text.Length);
        var isCharacter = syntax.Closing == "'" && language is CodeLanguage.CSharp or CodeLanguage.Rust;
        _tokens[index] = new(isCharacter ? CodeTokenKind.Other : kind, start, end);
    }

    /// <summary>The length of the escape at the current position, or 0. In PHP, the start of a variable counts as one.</summary>
    private int EscapeLength(StringSyntax syntax) =>
        Rest switch
        {
            ['\\', '\r', '\n', ..] when syntax.HasEscapes => 3,
            ['\\', ..] when syntax.HasEscapes => 2,
            ['"', '"', ..] when syntax.DoublesQuotes => 2,
            ['{', '{', ..] when syntax.Interpolation == "{" => 2,
            ['$', ..] when syntax.Interpolation == "{$" => 1,
            _ => 0,
        };

    private void ReadInterpolation(string opening)
    {
        _at += opening.Length;
        if (_depth == MaxInterpolationDepth)
            return;
        _depth++;
        _tokens.Add(new(CodeTokenKind.Other, _at, _at));
        ReadCode();
        _tokens.Add(new(CodeTokenKind.Other, _at, _at));
        _depth--;
    }
}
