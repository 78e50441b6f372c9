namespace ContextEngine.Manifests.Text;

/// <summary>A range of a text in UTF-16 units. The end is exclusive.</summary>
internal readonly record struct TextSpan(int Start, int End)
{
    public int Length => End - Start;

    /// <summary>Whether a cursor at <paramref name="offset"/> is in the span or at either edge.</summary>
    public bool Touches(int offset) => Start <= offset && offset <= End;

    /// <summary>Whether the spans overlap or meet at an edge.</summary>
    public bool Touches(TextSpan other) => Start <= other.End && other.Start <= End;

    public bool Contains(TextSpan other) => Start <= other.Start && other.End <= End;

    public TextSpan Shift(int by) => new(Start + by, End + by);
}

/// <summary>A position in a text. Both numbers start at 0, and columns count UTF-16 units.</summary>
internal readonly record struct LinePosition(int Line, int Column);
