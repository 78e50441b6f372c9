using System.Buffers;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>Names joined by dots, as in a placeholder or a map target.</summary>
internal static class DottedName
{
    private static readonly SearchValues<char> Reserved = SearchValues.Create(".${}<>");

    public static bool IsNameCharacter(char character) => !Reserved.Contains(character) && !char.IsWhiteSpace(character);

    /// <summary>Whether the name is valid as one segment of a placeholder's path.</summary>
    public static bool IsName(ReadOnlySpan<char> name)
    {
        foreach (var character in name)
        {
            if (!IsNameCharacter(character))
                return false;
        }
        return !name.IsEmpty;
    }

    public static bool HasEmptyName(ReadOnlySpan<char> path) =>
        path is [] or ['.', ..] or [.., '.'] || path.Contains("..", StringComparison.Ordinal);

    /// <summary>The source span of each segment of a path that starts at offset <paramref name="start"/> in a scalar's value.</summary>
    public static TextSpan[] SegmentSpans(YamlScalar scalar, int start, string path)
    {
        var spans = new List<TextSpan>();
        foreach (var name in path.AsSpan().Split('.'))
            spans.Add(scalar.SourceSpan(start + name.Start.Value, start + name.End.Value));
        return [.. spans];
    }
}
