using System.IO.Enumeration;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>One line of a <c>.gitignore</c> file. <see cref="FileSystemName"/> matches its wildcards, one name of the path at a time.</summary>
internal sealed class GitIgnorePattern(string[] segments, bool isAnchored, bool isForFolders, bool isNegated)
{
    // Git sets core.ignoreCase on the file systems that these platforms have by default.
    private static readonly bool IgnoresCase = CanonicalPath.Same("a", "A");

    public bool IsNegated => isNegated;

    /// <summary>Parses a line. Returns null if it is blank or a comment.</summary>
    public static GitIgnorePattern? Parse(string line)
    {
        var whole = line.AsSpan().TrimEnd('\r');
        var text = whole.TrimEnd(' ');
        if (text.Length < whole.Length && (text.Length - text.TrimEnd('\\').Length) % 2 == 1)
            text = whole[..(text.Length + 1)];
        if (text is [] or ['#', ..])
            return null;
        var isNegated = text[0] == '!';
        var isForFolders = text[^1] == '/';
        text = text[(isNegated ? 1 : 0)..^(isForFolders ? 1 : 0)];
        return new(text[(text is ['/', ..] ? 1 : 0)..].ToString().Split('/'), text.Contains('/'), isForFolders, isNegated);
    }

    /// <param name="names">The names of the path, starting below the folder of the <c>.gitignore</c> file.</param>
    /// <param name="isFolder">Whether the last name is a folder.</param>
    public bool Matches(ReadOnlySpan<string> names, bool isFolder)
    {
        if ((isForFolders && !isFolder) || !MatchesName(segments[^1], names[^1]))
            return false;
        if (!isAnchored)
            return true;

        // reached[n] says whether the segments so far can match the first n names.
        var reached = new bool[names.Length + 1];
        reached[0] = true;
        for (var i = 0; i < segments.Length; i++)
        {
            // `**` is any number of names, but at least one at the end: `a/**` does not match `a`.
            var isAnyDepth = segments[i].Length > 1 && !segments[i].AsSpan().ContainsAnyExcept('*');
            if (!isAnyDepth || i == segments.Length - 1)
            {
                for (var n = names.Length; n >= 0; n--)
                    reached[n] = n > 0 && reached[n - 1] && MatchesName(segments[i], names[n - 1]);
            }
            if (isAnyDepth && Array.IndexOf(reached, true) is >= 0 and var first)
                reached.AsSpan(first).Fill(true);
        }
        return reached[^1];
    }

    /// <summary>Matches one name. <see cref="FileSystemName"/> has no <c>[a-z]</c>, so it gets the parts between such classes.</summary>
    private static bool MatchesName(ReadOnlySpan<char> pattern, string name)
    {
        if (!pattern.ContainsAny('[', '\\'))
            return MatchesWildcards(pattern, name);

        // The positions in the name at which the rest of the pattern can start.
        List<int> starts = [0];
        while (pattern.IndexOfAny('[', '\\') is >= 0 and var special)
        {
            List<int> next = [];
            var length = 0;
            for (var at = starts[0]; at < name.Length; at++)
            {
                if (Accepts(pattern[special..], name[at], out length) && MatchesFromAny(pattern[..special], name.AsSpan(0, at), starts))
                    next.Add(at + 1);
            }
            if (next.Count == 0)
                return false;
            starts = next;
            pattern = pattern[(special + length)..];
        }
        return MatchesFromAny(pattern, name, starts);
    }

    private static bool MatchesFromAny(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name, List<int> starts)
    {
        foreach (var start in starts)
        {
            if (start <= name.Length && MatchesWildcards(pattern, name[start..]))
                return true;
        }
        return false;
    }

    private static bool MatchesWildcards(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        if (!pattern.ContainsAny('*', '?'))
            return pattern.Equals(text, IgnoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
        return text.IsEmpty ? !pattern.ContainsAnyExcept('*') : FileSystemName.MatchesSimpleExpression(pattern, text, IgnoresCase);
    }

    /// <summary>Whether the escape or character class that starts the pattern accepts a character. One that is not closed accepts none.</summary>
    private static bool Accepts(ReadOnlySpan<char> pattern, char character, out int length)
    {
        length = 2;
        if (pattern[0] == '\\')
            return pattern.Length > 1 && pattern[1] == character;

        var isComplement = pattern is [_, '!' or '^', ..];
        var first = isComplement ? 2 : 1;
        var isMember = false;
        var at = first;
        while (at < pattern.Length && (at == first || pattern[at] != ']'))
        {
            if (pattern[at..] is ['[', ':', .. var rest] && rest.IndexOf(":]") is >= 0 and var end)
            {
                isMember |= IsInNamedClass(rest[..end], character);
                at += end + 4;
                continue;
            }
            var low = Take(pattern, ref at);
            var high = low;
            if (pattern[at..] is ['-', not ']', ..])
            {
                at++;
                high = Take(pattern, ref at);
            }
            isMember |= character == low || (character > low && character <= high);
        }
        length = at + 1;
        return at < pattern.Length && isMember != isComplement;
    }

    private static char Take(ReadOnlySpan<char> pattern, ref int at)
    {
        at += pattern[at..] is ['\\', _, ..] ? 2 : 1;
        return pattern[at - 1];
    }

    private static bool IsInNamedClass(ReadOnlySpan<char> name, char character) =>
        name switch
        {
            "alnum" => char.IsAsciiLetterOrDigit(character),
            "alpha" => char.IsAsciiLetter(character),
            "digit" => char.IsAsciiDigit(character),
            "xdigit" => char.IsAsciiHexDigit(character),
            "lower" => char.IsAsciiLetterLower(character),
            "upper" => char.IsAsciiLetterUpper(character),
            "blank" => character is ' ' or '\t',
            "space" => character is ' ' or (>= '\t' and <= '\r'),
            "cntrl" => character is < ' ' or '\u007F',
            "print" => character is >= ' ' and <= '~',
            "graph" => character is > ' ' and <= '~',
            "punct" => character is > ' ' and <= '~' && !char.IsAsciiLetterOrDigit(character),
            _ => false,
        };
}
