using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Completion;

/// <summary>
/// Scans the current line up to the cursor. The line is usually incomplete, so its text is more reliable than the
/// syntax tree.
/// </summary>
internal sealed class LineScanner(List<string> path, bool startsInFlow)
{
    // For each open bracket: the length of the path when it was opened, and whether it opens a list.
    private readonly Stack<(int Depth, bool IsList)> _open = startsInFlow ? new([(path.Count, false)]) : new();
    private bool _inBlockList;

    public bool InFlow => _open.Count > 0;

    public bool InList => _inBlockList || _open.Any(bracket => bracket.IsList);

    /// <summary>Whether an entry's name is expected at the cursor, rather than its value.</summary>
    public bool AtName { get; private set; } = true;

    /// <summary>Adds the names on the line to the path.</summary>
    /// <param name="text">The file, up to the cursor.</param>
    /// <param name="at">Where the line's content starts.</param>
    /// <returns>The start of the scalar at the cursor, or null if no scalar is possible there, as in a comment.</returns>
    public int? Read(ReadOnlySpan<char> text, int at)
    {
        while ((at = Lexical.SkipSpaces(text, at)) < text.Length)
        {
            if (text[at] == '#')
                return null;
            if (text[at] is '&' or '!')
            {
                while (!Lexical.IsBlank(text, at))
                    at++;
                if (at == text.Length)
                    return null;
            }
            else if (text[at] is '{' or '[' || (InFlow && text[at] is ',' or '}' or ']'))
                ReadPunctuation(text[at++]);
            else if (!InFlow && text[at..] is ['-', ' ', ..])
            {
                _inBlockList = true;
                at++;
            }
            else if (ScalarEnd(text, at) is var end && end == text.Length)
                return at;
            else
                at = AfterScalar(text, at, end);
        }
        return at;
    }

    private void ReadPunctuation(char mark)
    {
        if (mark is '{' or '[')
            _open.Push((path.Count, mark == '['));
        var (depth, isList) = mark is '}' or ']' ? _open.Pop() : _open.Peek();
        path.RemoveRange(depth, path.Count - depth);
        AtName = mark is '{' or ',' && !isList;
    }

    private int ScalarEnd(ReadOnlySpan<char> text, int at)
    {
        if (text[at] is '"' or '\'')
            return Lexical.QuoteEnd(text, at) is var end and >= 0 ? end : text.Length;
        for (at++; at < text.Length; at++)
        {
            // An unquoted placeholder is a syntax error in flow style, but its closing brace must not end the mapping.
            var endsInFlow = InFlow && text[at] is ',' or '[' or ']' or '}' && !(text[at] == '}' && InPlaceholder(text[..at]));
            if (endsInFlow || (AtName && text[at] == ':' && Lexical.IsBlank(text, at + 1)) || (text[at] == '#' && text[at - 1] == ' '))
                break;
        }
        return at;
    }

    private static bool InPlaceholder(ReadOnlySpan<char> before) => before[..(before.LastIndexOfAny("{} ,") + 1)] is [.., '$', '{'];

    private int AfterScalar(ReadOnlySpan<char> text, int start, int end)
    {
        var colon = Lexical.SkipSpaces(text, end);
        if (!AtName || text[colon..] is not [':', ..])
            return end;
        path.Add(text[start..end].TrimEnd().Trim("\"'").ToString());
        AtName = false;
        return colon + 1;
    }
}
