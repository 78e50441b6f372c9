using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownColumnRule : Rule
{
    public override string Code => "unknown-column";

    public override Severity Level => Severity.Error;

    public override string Summary => "The table has no such column.";

    public override string Explanation =>
        """
            The load would fail. The rule checks the sources of `map`, and the columns in `where` and its `ORDER BY`. It is an error from the
            schema snapshot, and a warning from a SQLite script. If the column is new, run `context-engine schema pull`.

            MySQL and SQLite ignore the letter case of columns. In PostgreSQL a source of `map` must match exactly, and a name in `where` is
            lower-cased unless it is in double quotes. Subqueries and the arguments of functions are checked only for SQLite, and by
            `check --live`.
            """;

    public override string WrongExample =>
        $$"""
            # app.yml
            user:
              _load:
                client: Db
                connection: main
                table: users
                where: id = 1
                map: { email: e_mail }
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
                where: id = 1
                map: { email: email }
              email:
            {{RuleExamples.UsersSnapshot}}
            """;

    public override void Check(FileCheck check)
    {
        foreach (var query in KnownQuery.In(check))
        {
            if (query.Table is null)
                continue;
            foreach (var column in query.Names.Columns)
            {
                if (query.LacksColumn(column) && check.CanReport(column.Span))
                    Report(check, query, column);
            }
            const string Missing = "no such column: ";
            if (query.SqliteError() is { } error && error.StartsWith(Missing, StringComparison.Ordinal))
                ReportFromSqlite(check, query, error[Missing.Length..]);
        }
    }

    private static void Report(FileCheck check, KnownQuery query, SqlName column)
    {
        var table = query.Table!;
        var nearest = query.NearestColumn(column.Name);
        var replacement = nearest is not null && column.Reference is not null ? query.Schema.Quote(nearest) : nearest;
        var help = replacement is null
            ? $"Its columns are {MessageText.List(table.Columns.Select(known => known.Name))}. {query.Database.UpdateHelp}"
            : $"Did you mean {MessageText.Code(replacement)}?";
        if (nearest == column.Name)
            help += " PostgreSQL lower-cases a name that has no quotes.";
        else if (nearest is null && column.Reference is not null && column.Scalar.Value.AsSpan(0, column.Start).TrimEnd() is [.., '='])
            help = $"Text needs single quotes. {help}";
        check.Report(
            column.Span,
            new(
                $"Column {MessageText.Code(column.Name)} does not exist in {MessageText.Code(table.Name)}, according to {query.Database.FileName}.",
                help
            )
            {
                Severity = query.Database.Severity,
                Related = [query.Database.DefinitionOf(table)],
                Fixes = SqlFixes.Rename(column, replacement),
            }
        );
    }

    // The column may belong to any table of a subquery, so all tables that the `where` names supply the suggestion.
    private static void ReportFromSqlite(FileCheck check, KnownQuery query, string written)
    {
        var where = query.Names.Where!;
        var isQualifierReported = where.Columns.Exists(known => known.Qualifier is { } qualifier && !query.IsOwnTable(qualifier));
        if (isQualifierReported || query.Names.NameInWhere(written) is not { } column)
            return;
        var tables = where.AllTokens.Where(token => token.IsName).Select(token => query.Schema.FindTable(token.Name)).Prepend(query.Table);
        var nearest = NearestName.Among(tables.SelectMany(table => table?.Columns ?? []).Select(known => known.Name), column.Name);
        var replacement =
            nearest is null || nearest.Equals(column.Name, StringComparison.OrdinalIgnoreCase) ? null : query.Schema.Quote(nearest);
        check.Report(
            column.Span,
            new(
                $"Column {MessageText.Code(written)} does not exist, according to {query.Database.FileName}.",
                replacement is null ? $"Correct the name. {query.Database.UpdateHelp}" : $"Did you mean {MessageText.Code(replacement)}?"
            )
            {
                Severity = query.Database.Severity,
                Fixes = SqlFixes.Rename(column, replacement),
            }
        );
    }
}
