using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Compile;

/// <summary>A placeholder's offsets in a string: its <c>$</c>, the end of its path, and its end.</summary>
internal readonly record struct ScannedPlaceholder(int Start, int PathEnd, int End, PlaceholderError Error);

/// <summary>Finds the placeholders in a string in linear time.</summary>
internal static class PlaceholderScanner
{
    /// <summary>The first placeholder at or after <paramref name="from"/>, well-formed or not.</summary>
    public static ScannedPlaceholder? Next(string text, int from)
    {
        for (var start = text.IndexOf('$', from); start >= 0 && start + 1 < text.Length; start = text.IndexOf('$', start + 1))
        {
            if (text[start + 1] is not ('{' or '<'))
                continue;
            var end = start + 2;
            while (end < text.Length && (text[end] == '.' || DottedName.IsNameCharacter(text[end])))
                end++;
            var path = text.AsSpan((start + 2)..end);
            var isClosed = end < text.Length && text[end] == (text[start + 1] == '{' ? '}' : '>');
            if (isClosed && !DottedName.HasEmptyName(path))
                return new(start, end, end + 1, PlaceholderError.None);
            if (text[start + 1] == '<')
                continue;
            return isClosed
                ? new(start, end, end + 1, path.IsEmpty ? PlaceholderError.Empty : PlaceholderError.EmptyName)
                : Malformed(text, start, end);
        }
        return null;
    }

    private static ScannedPlaceholder Malformed(string text, int start, int pathEnd)
    {
        var rest = text.AsSpan(pathEnd);
        var stop = rest.IndexOfAny("}$\n");
        if (stop < 0 || rest[stop] != '}')
            return new(start, pathEnd, pathEnd, PlaceholderError.Unclosed);
        return new(
            start,
            pathEnd + stop,
            pathEnd + stop + 1,
            char.IsWhiteSpace(rest[0]) ? PlaceholderError.WhiteSpace : PlaceholderError.BadCharacter
        );
    }
}
