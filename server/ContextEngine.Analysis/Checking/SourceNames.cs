using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>What the rules about a load's source have in common.</summary>
internal static class SourceNames
{
    /// <summary>The text of a property, unless another rule reports it as invalid.</summary>
    public static Template? TemplateOf(Block load, PropertyKind kind) =>
        load[kind] is { Errors: [], Value: Template template } && CurlyQuotes.Inside(template.Node) is null ? template : null;

    /// <summary>Whether a name can replace a part of any YAML scalar without quoting or escaping.</summary>
    public static bool IsSafeInYaml(string name) =>
        name is [not ('-' or '@'), ..]
        && name.All(character => char.IsLetterOrDigit(character) || character is '_' or '-' or '.' or '/' or '@' or '~');

    public static QuickFix[] ReplaceFix(TextSpan span, string? name) =>
        Suggestions.ReplaceFix(span, name is not null && IsSafeInYaml(name) ? name : null);

    /// <summary>Reports a name that production may still have: as a warning if it looks like a typo, and otherwise as info.</summary>
    public static RuleReport NotDeclared(string message, string help, TextSpan span, string written, IEnumerable<string> candidates)
    {
        string[] names = [.. candidates];
        var typo =
            Nearest(names, written) is { } nearest && IsTypo(written, nearest) ? nearest : Array.Find(names, name => IsTypo(written, name));
        return typo is null
            ? new(message, help) { Severity = Severity.Info }
            : new(message, $"Did you mean {MessageText.Code(typo)}?") { Fixes = ReplaceFix(span, typo) };
    }

    /// <summary>The nearest field name. It also finds a name in another convention, such as <c>is_on</c> for <c>isOn</c>.</summary>
    public static string? Nearest(IEnumerable<string> candidates, string written)
    {
        var letters = LettersOf(written);
        string[] names = [.. candidates];
        return Array.Find(names, name => LettersOf(name).Equals(letters, StringComparison.OrdinalIgnoreCase))
            ?? NearestName.Among(names, written);
    }

    /// <summary>
    /// Whether the difference between a name and its nearest one looks like a typo. It does not for another member of the same family,
    /// such as <c>DB_PORT</c> beside <c>DB_HOST</c>, <c>shard2</c> beside <c>shard1</c>, or <c>es.json</c> beside <c>en.json</c>.
    /// </summary>
    public static bool IsTypo(string written, string nearest)
    {
        if (Math.Abs(written.Length - nearest.Length) > 3)
            return false;
        if (LettersOf(written).Equals(LettersOf(nearest), StringComparison.OrdinalIgnoreCase))
            return true;
        var (words, known) = (WordsOf(written), WordsOf(nearest));
        return words.Length == known.Length
            && words.Zip(known).All(pair => pair.First == pair.Second || IsMisspelled(pair.First, pair.Second));
    }

    private static bool IsMisspelled(string word, string known) =>
        Math.Max(word.Length, known.Length) > 2
        && !word.Where(char.IsLetter).SequenceEqual(known.Where(char.IsLetter))
        && NearestName.Among([known], word) is not null;

    private static string[] WordsOf(string name) => name.ToUpperInvariant().Split('_', '-', '.');

    private static string LettersOf(string name) => name.Replace("_", "").Replace("-", "");
}
