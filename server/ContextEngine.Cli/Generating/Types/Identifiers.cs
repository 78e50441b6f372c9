using System.Globalization;
using System.Text;

namespace ContextEngine.Cli.Generating.Types;

/// <summary>Gives out names that are valid in C#, TypeScript and Python, and unique in one scope.</summary>
/// <param name="reserved">The names that the scope already has.</param>
internal sealed class Identifiers(params IEnumerable<string> reserved)
{
    // C# allows 1,023 bytes for a name, and for the members that it derives from one.
    private const int Longest = 200;

    private readonly HashSet<string> _taken = [.. reserved];

    /// <summary>
    /// A name for each item. Of those that would share one, the later in the ordinal order of <paramref name="textOf"/> get <c>_2</c>,
    /// <c>_3</c> and so on, so that to move a key in its file never hands its name to another.
    /// </summary>
    public Dictionary<T, string> Assign<T>(IEnumerable<T> items, Func<T, string> textOf, string suffix = "")
        where T : class
    {
        Dictionary<T, string> names = new(ReferenceEqualityComparer.Instance);
        foreach (var item in items.OrderBy(textOf, StringComparer.Ordinal))
        {
            var stem = Pascal(textOf(item)) + suffix;
            var name = stem;
            for (var number = 2; !_taken.Add(name); number++)
                name = $"{stem}_{number}";
            names[item] = name;
        }
        return names;
    }

    /// <summary>Whether a name that the user chose is one in all three languages. Their keywords start with a small letter.</summary>
    public static bool IsTypeName(string name) => IsPlain(name) && char.IsAsciiLetterUpper(name[0]);

    public static bool IsPlain(string name) =>
        name is [not (>= '0' and <= '9'), ..] && name.All(character => char.IsAsciiLetterOrDigit(character) || character == '_');

    /// <summary><c>team_id</c> and <c>TEAM-ID</c> give <c>TeamId</c>. What no identifier may hold is spelled as its code point.</summary>
    private static string Pascal(string text)
    {
        var name = new StringBuilder();
        var separators = text.Where(character => char.IsAscii(character) && !char.IsAsciiLetterOrDigit(character)).Distinct().ToArray();
        var words = separators.Length == 0 ? [text] : text.Split(separators, StringSplitOptions.RemoveEmptyEntries);
        foreach (var word in words is [] ? [text] : words)
        {
            var start = name.Length;
            foreach (var rune in (word.Any(char.IsLower) ? word : word.ToLowerInvariant()).EnumerateRunes())
            {
                var cased = name.Length == start && IsWordCharacter(Rune.ToUpperInvariant(rune)) ? Rune.ToUpperInvariant(rune) : rune;
                if (IsWordCharacter(cased))
                    name.Append((char)cased.Value);
                else
                    name.Append(CultureInfo.InvariantCulture, $"U{rune.Value:X4}");
            }
        }
        name.Length = Math.Min(name.Length, Longest);
        return name.Length > 0 && char.IsLetter(name[0]) ? name.ToString() : $"_{name}";
    }

    /// <summary>The letters that old compilers know too, and that Python does not fold into others, as it does full-width ones.</summary>
    private static bool IsWordCharacter(Rune rune) =>
        rune.Value switch
        {
            < 0x80 => Rune.IsLetterOrDigit(rune),
            0x132 or 0x133 or 0x13F or 0x140 or 0x149 => false,
            (>= 0xC0 and <= 0x17E) or (>= 0x386 and <= 0x3CE) or (>= 0x400 and <= 0x4FF) => Rune.IsLetter(rune),
            (>= 0x5D0 and <= 0x5EA) or (>= 0x621 and <= 0x63A) or (>= 0x641 and <= 0x64A) => true,
            0x3005 or (>= 0x3041 and <= 0x3096) or (>= 0x30A1 and <= 0x30FA) or 0x30FC => true,
            (>= 0x4E00 and <= 0x9FA5) or (>= 0xAC00 and <= 0xD7A3) => true,
            _ => false,
        };
}
