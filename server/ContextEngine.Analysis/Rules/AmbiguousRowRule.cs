using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Rules;

internal sealed class AmbiguousRowRule : Rule
{
    public override string Code => "ambiguous-row";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A load reads one row, but its query can match several.";

    public override string Explanation =>
        """
            The load uses whichever row the database returns first, and that can change at any time. The rule reports a `where` that has no
            `ORDER BY` and does not compare all columns of any unique key with `=`. It says nothing about a table without unique keys, such as a
            view, a table with a unique index on only an expression, or a filter that has a function or a subquery.
            To read all the rows as a list, use `many: true`.

            A load with no `where` at all is a warning if its store key depends on a request input that the load does not, because user 3 then
            gets the row of user 1. Otherwise it is info, because the table may have only one row.
            """;

    public override string WrongExample =>
        $$"""
            # app.yml
            user:
              _load:
                client: Db
                connection: main
                table: users
                where: team = 'ops'
                map: { email: email }
              email:
            {{RuleExamples.UsersSnapshot}}
            """;

    public override string RightExample =>
        $$"""
            # app.yml
            user:
              _load:
                client: Db
                connection: main
                table: users
                where: team = 'ops' ORDER BY id
                map: { email: email }
              email:
            {{RuleExamples.UsersSnapshot}}
            """;

    public override void Check(FileCheck check)
    {
        foreach (var query in KnownQuery.In(check))
        {
            // Row-level security can supply the rest of a key, or the whole filter.
            if (
                query.Load.IsMany
                || query.Table is not { HasRowSecurity: false } table
                || !Array.Exists(table.Indexes, index => index.IsUnique)
            )
                continue;
            if (query.Names.KeyColumn is { } name)
            {
                if (query.ColumnOf(name) is { } column && !HasUniqueKeyIn(table, [column.Name]))
                    Report(check, query, name.Span);
            }
            else if (query.Names.Where is not { } where)
                CheckWithoutWhere(check, query);
            else if (
                where is { Filter: { } filter, HasOrderBy: false, HasOtherClauses: false }
                && AreColumnsKnown(query, where)
                && !MatchesUniqueKey(check, query, filter, [])
            )
                Report(check, query, query.Load[PropertyKind.Where]!.Entry.Span);
        }
    }

    private static bool AreColumnsKnown(KnownQuery query, WhereSyntax where) =>
        where.Columns.TrueForAll(reference =>
            query.ColumnOf(reference.Column) is not null && (reference.Qualifier is not { } table || query.IsOwnTable(table))
        );

    // `id = 1 OR email = 'a'` counts as unique, because each alternative is.
    private static bool MatchesUniqueKey(FileCheck check, KnownQuery query, Condition condition, HashSet<string> equatedOutside)
    {
        var parts = Conjuncts(condition).ToList();
        HashSet<string> equated = [.. equatedOutside];
        foreach (
            var comparison in parts
                .OfType<Condition.Comparison>()
                .Where(comparison => comparison.IsEquality && !HasList(check, query, comparison))
        )
        {
            if (query.ColumnOf(comparison.Column) is not { } column)
                return true;
            equated.Add(column.Name);
        }
        return HasUniqueKeyIn(query.Table!, equated)
            || parts
                .OfType<Condition.Or>()
                .Any(or => Array.TrueForAll(or.Parts, alternative => MatchesUniqueKey(check, query, alternative, equated)));
    }

    private static bool HasList(FileCheck check, KnownQuery query, Condition.Comparison comparison) =>
        comparison.OnlyItem is { } item
        && Array.Exists(query.Names.WhereText!.Placeholders, each => each.Start == item.Start && ListLoads.IsBoundAsList(check, each));

    private static IEnumerable<Condition> Conjuncts(Condition condition) =>
        condition is Condition.And and ? and.Parts.SelectMany(Conjuncts) : [condition];

    // A partial key and a key on an expression may or may not apply, so they are assumed to.
    private static bool HasUniqueKeyIn(TableSchema table, HashSet<string> equated) =>
        Array.Exists(table.Indexes, index =>
            index.IsUnique && Array.TrueForAll(index.Columns, column => column is null || equated.Contains(column))
        );

    private static void Report(FileCheck check, KnownQuery query, TextSpan span) =>
        check.Report(
            span,
            new(
                $"This can match several rows of {MessageText.Code(query.Table!.Name)}, and the load uses whichever comes first.",
                $"Compare all columns of a unique key ({KeysOf(query.Table)}), or add `ORDER BY`. For a list of all the rows, use `many: true`."
            )
            {
                Related = [query.Database.DefinitionOf(query.Table)],
                Fixes = [.. ListLoads.ManyFixes(query), .. OrderFix(query)],
            }
        );

    private static QuickFix[] OrderFix(KnownQuery query)
    {
        var key = Array.Find(query.Table!.Indexes, index => index is { IsUnique: true, IsPartial: false } && !index.Columns.Contains(null));
        if (
            key is null
            || query.Names.Where is not { Tokens: var tokens }
            || tokens.Exists(token => token.Is("OFFSET", "FETCH", "FOR", "LOCK"))
        )
            return [];
        var limit = tokens.FindIndex(token => token.Is("LIMIT"));
        var end = (limit > 0 ? tokens[limit - 1] : tokens[^1]).End;
        var order = $"ORDER BY {string.Join(", ", key.Columns.Select(column => query.Schema.Quote(column!)))}";
        return [SqlFixes.Replace($"Add `{order}`", query.Names.WhereText!.Scalar, end, end, $" {order}")];
    }

    private static void CheckWithoutWhere(FileCheck check, KnownQuery query)
    {
        var (load, name) = (query.Load, query.Names.Table!);
        // An invalid or misspelled `where` has its own diagnostic.
        if (
            load[PropertyKind.Where] is not null
            || Array.Exists(load.Properties, property => property.Kind == PropertyKind.Other)
            || !check.CanReport(name.Span)
        )
            return;
        var ofLoad = InputsOf(check, load.Placeholders);
        var ofRecord = InputsOf(check, load.DeclaredOn.Record?.StoreKey?.Value?.Placeholders ?? []);
        var input = ofLoad is null ? null : ofRecord?.Find(key => !ofLoad.Contains(key));
        var cause = $"The load has no `where`, so it reads whichever row of {MessageText.Code(name.Name)} comes first";
        var help = $"Add a `where` on a unique key ({KeysOf(query.Table!)})";
        check.Report(
            name.Span,
            input is null
                ? new($"{cause}.", $"{help}, unless the table has only one row.")
                {
                    Severity = Severity.Info,
                    Fixes = ListLoads.ManyFixes(query),
                }
                : new($"{cause}, and stores that same row for every {MessageText.Code(input)}.", $"{help}.")
                {
                    Fixes = [.. WhereFix(query, input), .. ListLoads.ManyFixes(query)],
                }
        );
    }

    // Offered only if the input is named after a unique column: `user_id` for `users.id` or for `profiles.user_id`.
    private static QuickFix[] WhereFix(KnownQuery query, Key input)
    {
        var name = Letters(input.Name);
        var row = Letters(query.Alias);
        var column = query
            .Table!.Indexes.Select(index => index is { IsUnique: true, IsPartial: false, Columns: [{ } only] } ? only : null)
            .FirstOrDefault(only =>
                only is not null
                && (name == row + Letters(only) || name == row.TrimEnd('s') + Letters(only) || (name == Letters(only) && name != "id"))
            );
        return column is null
            ? []
            : [new QuickFix.AddWhere(query.Load.DeclaredOn.Path, $"{query.Schema.Quote(column)} = ${{{input.Path}}}")];

        static string Letters(string written) => written.Replace("_", "").ToLowerInvariant();
    }

    // Null if the inputs are not all known.
    private static List<Key>? InputsOf(FileCheck check, Placeholder[] placeholders)
    {
        List<Key> all = [];
        foreach (var placeholder in placeholders)
        {
            if (check.Resolve(placeholder) is not { } key || check.Graph.InputsOf(key) is not { } inputs)
                return null;
            all.AddRange(inputs);
        }
        return all;
    }

    private static string KeysOf(TableSchema table) =>
        MessageText.List(
            table.Indexes.Where(index => index.IsUnique).Select(index => string.Join(", ", index.Columns.Select(column => column ?? "…"))),
            "or"
        );
}
