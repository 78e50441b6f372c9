using System.Text;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Computes the value of a <c>|</c> or <c>&gt;</c> scalar. YamlDotNet finds its extent, but misreads lines that have only spaces.</summary>
internal static class BlockScalar
{
    /// <param name="state">Has the text, and gets the errors.</param>
    /// <param name="header">The offset of the <c>|</c> or <c>&gt;</c>.</param>
    /// <param name="parentIndent">The indentation of the mapping or list that contains the scalar.</param>
    public static string Read(ParseState state, int header, int parentIndent)
    {
        var text = state.Text.AsSpan();
        var indicators = text[(header + 1)..^text[(header + 1)..].TrimStart("+-123456789").Length];
        var first = NextLine(text, header);
        var indent = indicators.Trim("+-") is [var digit]
            ? Math.Max(parentIndent, 0) + digit - '0'
            : DetectIndent(state, first, parentIndent);

        var value = new StringBuilder();
        var breaks = 0;
        var canFoldAbove = false;
        for (var at = first; at < text.Length; at = NextLine(text, at))
        {
            var line = text[at..Lexical.LineEnd(text, at)];
            var isBlank = !line.ContainsAnyExcept(' ', '\t');
            if (line.Length > indent && !line[..indent].ContainsAnyExcept(' '))
            {
                var canFold = text[header] == '>' && line[indent] is not (' ' or '\t');
                if (canFold && canFoldAbove && --breaks == 0)
                    value.Append(' ');
                value.Append('\n', breaks).Append(line[indent..]);
                breaks = 0;
                canFoldAbove = canFold;
            }
            else if (!isBlank)
                break;
            if (isBlank || at + line.Length < text.Length)
                breaks++;
        }
        if (!indicators.Contains('+'))
            breaks = indicators.Contains('-') || value.Length == 0 ? 0 : Math.Min(breaks, 1);
        return value.Append('\n', breaks).ToString();
    }

    /// <summary>The indentation of the first line that has more than spaces, or <see cref="int.MaxValue"/> if the scalar has no such line.</summary>
    private static int DetectIndent(ParseState state, int first, int parentIndent)
    {
        var text = state.Text.AsSpan();
        TextSpan longest = default;
        for (var at = first; at < text.Length; at = NextLine(text, at))
        {
            var line = new TextSpan(at, Lexical.LineEnd(text, at));
            var indent = text[at..line.End].IndexOfAnyExcept(' ');
            if (indent < 0)
                longest = line.Length > longest.Length ? line : longest;
            else if (indent > parentIndent)
            {
                if (longest.Length > indent)
                    state.Report(ValueErrors.BlankLineBeforeText(longest, "more spaces than the first line of the text"));
                return indent;
            }
            else if (Lexical.SkipSpaces(text, at) == line.End)
                state.Report(ValueErrors.BlankLineBeforeText(line, "a tab as its indentation"));
            else
                break;
        }
        return int.MaxValue;
    }

    private static int NextLine(ReadOnlySpan<char> text, int at) =>
        Lexical.LineEnd(text, at) is var end && text[end..] is ['\r', '\n', ..] ? end + 2 : end + 1;
}
