using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// A file's first YAML document, with everything replaced that would confuse YamlDotNet or error recovery: byte-order marks, document
/// markers, merge conflicts, control characters and YAML 1.1 line breaks. All offsets stay the same.
/// </summary>
internal sealed class SanitizedText
{
    /// <summary>Characters that the parser must treat as ordinary text. Each is swapped for a Unicode noncharacter and restored afterwards.</summary>
    private const string Substituted = "\u0085\u2028\u2029{}";
    private const char FirstSubstitute = '\uFDD0';
    private const int ConflictMarkerLength = 7;

    private char[]? _buffer;

    public SanitizedText(string original)
    {
        Original = original;
        ReplaceCharacters();
        RemoveConflicts();
        var end = RemoveDocumentMarkers();
        Content = _buffer is null ? original[..end] : new string(_buffer, 0, end);
    }

    public string Original { get; }

    public string Content { get; }

    public List<SyntaxError> Errors { get; } = [];

    /// <summary>The offset of the first line: 1 if the text starts with a byte-order mark, otherwise 0.</summary>
    public int Start => Original is ['\uFEFF', ..] ? 1 : 0;

    private ReadOnlySpan<char> Text => _buffer is null ? Original : _buffer;

    private Span<char> Writable => _buffer ??= Original.ToCharArray();

    public static char SubstituteFor(char character) => (char)(FirstSubstitute + Substituted.IndexOf(character));

    public static string Restore(string value)
    {
        if (!value.AsSpan().ContainsAnyInRange(FirstSubstitute, (char)(FirstSubstitute + Substituted.Length - 1)))
            return value;
        foreach (var character in Substituted)
            value = value.Replace(SubstituteFor(character), character);
        return value;
    }

    private void ReplaceCharacters()
    {
        var control = Math.Min(ReplaceControls('\0', '\b'), Math.Min(ReplaceControls('\v', '\f'), ReplaceControls('\u000E', '\u001F')));
        if (control < int.MaxValue)
            Errors.Add(DocumentErrors.ControlCharacter(control, Original[control]));
        if (!Text.ContainsAny('\u0085', '\u2028', '\u2029'))
            return;
        foreach (var lineBreak in Substituted.AsSpan(0, 3))
            Writable.Replace(lineBreak, SubstituteFor(lineBreak));
    }

    private int ReplaceControls(char low, char high)
    {
        var first = Text.IndexOfAnyInRange(low, high);
        if (first < 0)
            return int.MaxValue;
        foreach (ref var character in Writable[first..])
        {
            if (character >= low && character <= high)
                character = ' ';
        }
        return first;
    }

    /// <summary>Keeps our side of each conflict, so that the two sides do not show as duplicate keys.</summary>
    private void RemoveConflicts()
    {
        if (
            !Text.Contains("<<<<<<<", StringComparison.Ordinal)
            && !Text.Contains(">>>>>>>", StringComparison.Ordinal)
            && !Text.Contains("\n=======", StringComparison.Ordinal)
        )
            return;

        var isOpen = false;
        var theirs = -1;
        for (int at = Start, end; at < Text.Length; at = end + 1)
        {
            end = Lexical.LineEnd(Text, at);
            if (end - at < ConflictMarkerLength || Text[at] is not ('<' or '|' or '=' or '>'))
                continue;
            var mark = Text[at];
            if (Text.Slice(at, ConflictMarkerLength).ContainsAnyExcept(mark) || !Lexical.IsBlank(Text, at + ConflictMarkerLength))
                continue;

            if ((mark == '<' || !isOpen) && Errors.Count < ParseState.MaxErrors)
                Errors.Add(DocumentErrors.MergeConflict(new(at, end)));
            Blank(mark == '>' && theirs >= 0 ? theirs : at, end);
            if (mark is '<' or '>')
                theirs = -1;
            else if (theirs < 0)
                theirs = at;
            isOpen = mark != '>';
        }
    }

    /// <summary>Returns where the first document ends.</summary>
    private int RemoveDocumentMarkers()
    {
        var first = Lexical.SkipTrivia(Text, Start);
        var body = first;
        while (Text[body..] is ['%', ..])
            body = Lexical.SkipTrivia(Text, Lexical.LineEnd(Text, body));
        if (IsMarker(body, "---"))
        {
            CheckHeader(first, body);
            Blank(first, body + 3);
        }

        var end = Math.Min(FindMarker("---"), FindMarker("..."));
        var next = end;
        while (IsMarker(next, "..."))
            next = Lexical.SkipTrivia(Text, next + 3);
        if (next < Text.Length)
            Errors.Add(DocumentErrors.SecondDocument(new(next, Lexical.PlainEnd(Text, next))));
        return end;
    }

    /// <summary>Checks the directives and the line of the <c>---</c> after them, which the parser never sees.</summary>
    private void CheckHeader(int first, int marker)
    {
        var hasVersion = false;
        for (var at = first; at < marker && Errors.Count < ParseState.MaxErrors; at = Lexical.SkipTrivia(Text, Lexical.LineEnd(Text, at)))
        {
            var line = new TextSpan(at, Lexical.PlainEnd(Text, at));
            if (!IsMarker(at, "%YAML"))
                continue;
            var version = Text[(at + "%YAML".Length)..line.End].Trim();
            if (hasVersion || version is not [not '.', .., not '.'] || version.Trim("0123456789") is not ".")
                Errors.Add(DocumentErrors.InvalidVersionDirective(line, hasVersion));
            hasVersion = true;
        }
        var content = Lexical.SkipSpaces(Text, marker + 3);
        if (Lexical.KeyColon(Text, content) is >= 0 and var colon)
            Errors.Add(DocumentErrors.KeyAfterMarker(new(content, colon)));
    }

    private int FindMarker(string marker)
    {
        for (var at = 0; Text[at..].IndexOf(marker) is var next and >= 0; at = Lexical.LineEnd(Text, at + next))
        {
            if (IsMarker(at + next, marker))
                return at + next;
        }
        return Text.Length;
    }

    private bool IsMarker(int at, string marker) =>
        Text[at..].StartsWith(marker) && (at == Start || Lexical.IsBreak(Text[at - 1])) && Lexical.IsBlank(Text, at + marker.Length);

    /// <summary>Fills a range with line breaks. Spaces would become part of a surrounding block scalar.</summary>
    private void Blank(int start, int end) => Writable[start..end].Fill('\n');
}
