using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The state of one parse: the sanitized text, and the errors and comments found so far.</summary>
internal sealed class ParseState(string text, int start)
{
    /// <summary>Error recovery stops after this many errors, since no more are shown for one file.</summary>
    public const int MaxErrors = 1000;

    private readonly string?[] _recentNames = new string?[128];

    public string Text { get; } = text;

    /// <summary>Where the first line starts.</summary>
    public int Start { get; } = start;

    public List<SyntaxError> Errors { get; } = [];

    public List<TextSpan> Comments { get; } = [];

    public int Nodes { get; set; }

    /// <summary>One edit for each line with invalid indentation, which replaces that with ordinary spaces.</summary>
    public List<TextEdit> IndentFixes { get; } = [];

    public bool HasReachedLimit => Errors.Count >= MaxErrors || Nodes > Limits.MaxNodes;

    public void Report(SyntaxError error)
    {
        if (Errors.Count < MaxErrors)
            Errors.Add(error);
    }

    /// <summary>Interns short strings in a small cache, because names such as <c>client</c> can occur thousands of times in a file.</summary>
    public string Intern(string value) => Intern(value, value);

    public string Intern(ReadOnlySpan<char> value, string? made = null)
    {
        if (value.Length is 0 or > 16)
            return made ?? value.ToString();
        ref var recent = ref _recentNames[
            ((value[0] * 31) + (value[^1] * 7) + value[value.Length / 2] + value.Length) % _recentNames.Length
        ];
        return value.SequenceEqual(recent) ? recent! : recent = made ?? value.ToString();
    }

    /// <summary>Records the comments in a range. The range must not contain a scalar.</summary>
    public void FindComments(int from, int to)
    {
        while (from < to && Text.AsSpan(from, to - from).IndexOf('#') is var next and >= 0)
        {
            from += next + 1;
            if (from - 1 == Start || Lexical.IsBlank(Text, from - 2))
            {
                var end = Lexical.LineEnd(Text, from);
                Comments.Add(new(from - 1, end));
                from = end;
            }
        }
    }
}
