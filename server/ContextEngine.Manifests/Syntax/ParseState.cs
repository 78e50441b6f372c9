using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The masked text of one parse, and what is found in it beside the nodes.</summary>
internal sealed class ParseState(string text, int start)
{
    /// <summary>Recovery gives up after this many, since a file shows no more.</summary>
    public const int MostProblems = 1000;

    private readonly string?[] _recentNames = new string?[128];

    public string Text { get; } = text;

    /// <summary>Where the first line starts.</summary>
    public int Start { get; } = start;

    public List<SyntaxProblem> Problems { get; } = [];

    public List<TextSpan> Comments { get; } = [];

    public int Nodes { get; set; }

    /// <summary>The indentation that holds a tab or a false space, line by line, and the spaces that should be there.</summary>
    public List<TextEdit> Reindents { get; } = [];

    public bool IsExhausted => Problems.Count >= MostProblems || Nodes > Limits.Nodes;

    public void Report(SyntaxProblem problem)
    {
        if (Problems.Count < MostProblems)
            Problems.Add(problem);
    }

    /// <summary>A file says <c>client</c> and <c>_load</c> thousands of times. The tree keeps one string for most of them.</summary>
    public string Share(string value) => Share(value, value);

    public string Share(ReadOnlySpan<char> value, string? made = null)
    {
        if (value.Length is 0 or > 16)
            return made ?? value.ToString();
        ref var recent = ref _recentNames[
            ((value[0] * 31) + (value[^1] * 7) + value[value.Length / 2] + value.Length) % _recentNames.Length
        ];
        return value.SequenceEqual(recent) ? recent! : recent = made ?? value.ToString();
    }

    /// <summary>Notes the comments in a range that holds no scalar.</summary>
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
