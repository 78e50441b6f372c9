using System.Globalization;
using System.Text;

namespace ContextEngine.Generators.Types;

/// <summary>Assigns identifiers that are valid in C#, TypeScript and Python, and unique in one scope.</summary>
/// <param name="reserved">The names that the scope already has.</param>
internal sealed class Identifiers(params IEnumerable<string> reserved)
{
    // C# allows 1,023 bytes for a name, and for the members that it derives from one.
    private const int MaxLength = 200;

    private readonly HashSet<string> _taken = [.. reserved];

    /// <summary>
    /// Assigns a name to each item. Duplicates get <c>_2</c>, <c>_3</c> and so on in the ordinal order of <paramref name="textOf"/>,
    /// so reordering the keys in a file never changes their names.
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

    /// <summary>Whether a name is a valid type name in all three languages. Requiring a capital letter rules out most keywords.</summary>
    public static bool IsTypeName(string name) => IsPlain(name) && char.IsAsciiLetterUpper(name[0]);

    public static bool IsPlain(string name) =>
        name is [not (>= '0' and <= '9'), ..] && name.All(character => char.IsAsciiLetterOrDigit(character) || character == '_');

    /// <summary>Converts <c>team_id</c> or <c>TEAM-ID</c> to <c>TeamId</c>. An invalid character is replaced by its code point.</summary>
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
        name.Length = Math.Min(name.Length, MaxLength);
        return name.Length > 0 && char.IsLetter(name[0]) ? name.ToString() : $"_{name}";
    }

    /// <summary>Whether a character is accepted by old compilers too, and is not changed by Python's NFKC normalization.</summary>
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
