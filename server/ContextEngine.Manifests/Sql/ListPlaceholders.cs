using System.Text.RegularExpressions;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Sql;

/// <summary>Finds the placeholders of a <c>where</c> that may be lists.</summary>
internal static partial class ListPlaceholders
{
    public static void Mark(Template where)
    {
        for (var i = 0; i < where.Placeholders.Length; i++)
        {
            if (
                where.TextBefore(i).TrimEnd() is not [.. var before, '(']
                || Keyword().Match(before.ToString()) is not { Success: true } keyword
            )
                continue;
            var isIn = keyword.Groups["in"].Success;
            var after = where.TextBefore(i + 1).TrimStart();
            if (after is [')', ..] || (!isIn && after is [':', ':', ..]))
                where.Placeholders[i].ListBinding = isIn ? ListBinding.Elements : ListBinding.Array;
        }
    }

    [GeneratedRegex(@"\b((?<in>in)|any|some|all)\s*\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft)]
    private static partial Regex Keyword();
}
