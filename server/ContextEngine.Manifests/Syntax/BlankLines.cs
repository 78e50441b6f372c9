namespace ContextEngine.Manifests.Syntax;

/// <summary>Works around YamlDotNet rejecting some valid lines that have only spaces or tabs.</summary>
internal static class BlankLines
{
    /// <summary>
    /// Moves the white space of each blank line to the end of the text above it, where it has no meaning. Every token keeps its offset.
    /// This changes the value of a block scalar, so <see cref="BlockScalar"/> reads that from the original. Returns null if nothing moves.
    /// </summary>
    public static string? Emptied(ReadOnlySpan<char> text)
    {
        char[]? patched = null;
        for (var end = Lexical.LineEnd(text, 0); end < text.Length; )
        {
            var next = text.Length - text[end..].TrimStart(" \t\r\n").Length;
            var blanks = text[end..(next == text.Length ? next : Lexical.LineStart(text, next))];

            // In double quotes, a space after a backslash would be an escape.
            if (blanks.ContainsAny(' ', '\t') && text[..end] is not [.., '\\'])
            {
                patched ??= text.ToArray();
                var at = end + blanks.Length;
                for (var i = blanks.Length - 1; i >= 0; i--)
                {
                    if (Lexical.IsBreak(blanks[i]))
                        patched[--at] = blanks[i];
                }
                patched.AsSpan(end..at).Fill(' ');
            }
            end = Lexical.LineEnd(text, next);
        }
        return patched is null ? null : new(patched);
    }
}
