using ContextEngine.Analysis;
using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Completion;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Databases;

/// <summary>Completes tables in <c>table</c>, and columns in <c>map</c> and <c>where</c>.</summary>
internal static class DatabaseSuggestions
{
    public static Suggestions? At(SetSources sources, CompletionSite site, Block load)
    {
        if (
            site.Property?.Kind is not (PropertyKind.Table or PropertyKind.Map or PropertyKind.Pick or PropertyKind.Where)
            || KnownQuery.Of(sources, load) is not { } query
        )
            return null;
        return (site.Property.Kind, site, query.Table) switch
        {
            (PropertyKind.Table, { AtName: false, InData: false, InBlock: [_] }, _) => Tables(site, query),
            (PropertyKind.Map, { AtName: false, InData: false, InBlock: [_, var target] }, { } table) => MapSources(
                site,
                query,
                table,
                target
            ),
            (PropertyKind.Map, { AtName: true, InData: false, InBlock: [_] }, { } table) => MapEntries(site, query, table),
            (PropertyKind.Pick, { AtName: false, InData: false, InBlock: [_] }, { } table) => MapSources(
                site,
                query,
                table,
                site.Key?.Name ?? ""
            ),
            (PropertyKind.Where, { AtName: false, InBlock: [_] }, { } table) => InWhere(site, query, table),
            _ => null,
        };
    }

    private static Suggestions Tables(CompletionSite site, KnownQuery query) =>
        Listed(
            query.Schema.Tables,
            table => table.Name,
            site.Typed.ToString(),
            table =>
                new(table.Name, SuggestionKind.Branch, site.Word, Scalar(site, table.Name))
                {
                    Detail = table.Noun,
                    Documentation = DatabaseCards.Of(table, query.Database),
                }
        );

    // The column that resembles the target comes first, and those that are already mapped last.
    private static Suggestions MapSources(CompletionSite site, KnownQuery query, TableSchema table, string target)
    {
        var likely = NearestName.Among(table.Columns.Select(column => column.Name), target);
        var mapped = MapAllColumns.MappedColumns(query);
        ColumnSchema[] columns = [.. table.Columns.OrderBy(column => column.Name != likely).ThenBy(mapped.Contains)];
        return Listed(
            columns,
            column => column.Name,
            site.Typed.ToString(),
            column => Of(table, column, site.Word, Scalar(site, column.Name))
        );
    }

    // After the keys that the map does not fill yet, a whole entry for each column that it does not read yet.
    private static Suggestions? MapEntries(CompletionSite site, KnownQuery query, TableSchema table)
    {
        if (!EntryText.CanInsertLines(site) || site.Typed.ContainsAny(" \t\"'."))
            return null;
        var (targets, mapped) = (TargetSuggestions.InMap(site), MapAllColumns.MappedColumns(query));
        var entries = Listed(
            Array.FindAll(table.Columns, column =>
                !mapped.Contains(column) && query.Load.RowMap?.Root.Child(GeneratedKeys.NameFor(column.Name))?.Entry?.Source is null or ""
            ),
            column => column.Name,
            site.Typed.ToString(),
            column =>
            {
                var entry = $"{YamlText.Name(GeneratedKeys.NameFor(column.Name))}: {Scalar(site, column.Name)}";
                return Of(table, column, site.Word, entry) with { Label = entry };
            }
        );
        return new([.. targets.Items, .. entries.Items], targets.IsIncomplete || entries.IsIncomplete);
    }

    private static Suggestions InWhere(CompletionSite site, KnownQuery query, TableSchema table)
    {
        var text = site.Manifest.Text.Content;
        var (first, start, end) = (site.Word.Start, site.Offset, site.Offset);
        while (start > first && IsWordCharacter(text[start - 1]))
            start--;
        while (end < text.Length && IsWordCharacter(text[end]))
            end++;
        var before = text.AsSpan(first..start);
        var isInString = before.Count(site.Style == ScalarStyle.SingleQuoted ? "''" : "'") % 2 == 1;
        var isOfOtherTable =
            before is [.., '.'] && !before[..^1].TrimEnd("\\\"`").EndsWith(query.Alias, StringComparison.OrdinalIgnoreCase);
        // `<` and `{` open completion for the sake of placeholders.
        if (
            isInString
            || isOfOtherTable
            || (start == site.Offset && before is [.., '<' or '{' or '$'])
            || (start < end && char.IsAsciiDigit(text[start]))
        )
            return Suggestions.None;
        var isInQuotes = before is [.., '"' or '`'];
        return Listed(
            table.Columns,
            column => column.Name,
            text[start..site.Offset],
            column =>
            {
                var sql = isInQuotes ? column.Name : query.Schema.Quote(column.Name);
                // A plain YAML value cannot start with a quote, but it can with a bracket.
                if (site.Style == ScalarStyle.Plain && !site.InData && start == first && sql is ['"' or '`', ..])
                    sql = $"({sql})";
                return Of(table, column, new(start, end), YamlText.Inside(site.Style, sql));
            }
        );
    }

    private static Suggestion Of(TableSchema table, ColumnSchema column, TextSpan span, string text) =>
        new(column.Name, SuggestionKind.Leaf, span, text)
        {
            Detail = DatabaseCards.TypeOf(column),
            Documentation = DatabaseCards.Of(table, column),
        };

    // The editor filters a short list itself. A long one is filtered here, and requested again after each character.
    private static Suggestions Listed<T>(T[] items, Func<T, string> nameOf, string typed, Func<T, Suggestion> suggest)
    {
        if (items.Length <= Suggestions.MaxItems)
            return new([.. items.Select(suggest)]);
        var matches = items
            .Where(item => nameOf(item).Contains(typed, StringComparison.OrdinalIgnoreCase))
            .OrderBy(item => !nameOf(item).StartsWith(typed, StringComparison.OrdinalIgnoreCase));
        return new([.. matches.Take(Suggestions.MaxItems).Select(suggest)], IsIncomplete: true);
    }

    private static string Scalar(CompletionSite site, string name) =>
        site.Style == ScalarStyle.Plain ? YamlText.Scalar(name, site.InFlow) : YamlText.Inside(site.Style, name);

    private static bool IsWordCharacter(char character) => char.IsLetterOrDigit(character) || character == '_';
}
