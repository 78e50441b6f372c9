using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor;

/// <summary>Turns the names and descriptions of another system, such as a database, into those of keys.</summary>
internal static class GeneratedKeys
{
    /// <summary>Converts a name to a key name that is valid in a placeholder and does not start with an underscore.</summary>
    public static string NameFor(string name)
    {
        var plain = string.Concat(name.Select(character => DottedName.IsNameCharacter(character) ? character : '_')).TrimStart('_');
        return plain.Length > 0 ? plain : "unnamed";
    }

    /// <summary>Adds a number to a name that is taken.</summary>
    public static string Unique(string stem, Predicate<string> isTaken)
    {
        var name = stem;
        for (var number = 2; isTaken(name); number++)
            name = $"{stem}_{number}";
        return name;
    }

    /// <summary>The lines of the comment above a key, without their <c>#</c>.</summary>
    public static IEnumerable<string> CommentLines(string? description)
    {
        if (string.IsNullOrWhiteSpace(description))
            yield break;
        foreach (var written in Secrets.MaskUrls(description).Trim().ReplaceLineEndings("\n").Split('\n'))
        {
            var line = string.Concat(written.Select(character => YamlText.NeedsEscape(character) ? ' ' : character)).Trim();
            // Capitalize a line that looks like a directive, so that it is read as an ordinary comment.
            yield return KeyComments.IsDirective(line) ? char.ToUpperInvariant(line[0]) + line[1..] : line;
        }
    }
}
