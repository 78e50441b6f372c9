using System.Text;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownTableRule : Rule
{
    public override string Code => "unknown-table";

    public override Severity Level => Severity.Error;

    public override string Summary => "The database has no such table or view.";

    public override string Explanation =>
        """
            The load would fail. The tables come from the schema snapshot, `context-engine.db.json`, or from the connection's SQLite script.
            A script may only stand in for the production database, so it gives a warning. If the table is new, run
            `context-engine schema pull`.

            The client quotes `table`, so its letter case matters in PostgreSQL, and in MySQL unless the server ignores it. The rule also reports
            a name before a dot in `where`, as in `u.id`, that is not the load's table.
            """;

    public override string WrongExample =>
        $$"""
            # app.yml
            user:
              _load:
                client: Db
                connection: main
                table: user
                where: id = 1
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
                where: id = 1
                map: { email: email }
              email:
            {{RuleExamples.UsersSnapshot}}
            """;

    public override void Check(FileCheck check)
    {
        foreach (var query in KnownQuery.In(check))
        {
            if (query.Names.Table is { } table && query.Schema.LacksTable(table.Name))
                Report(check, query, table, name => name);
            if (query.Table is null || query.Names.Where is not { } where)
                continue;
            foreach (var reference in where.Columns)
            {
                if (reference.Qualifier is { } qualifier && !query.IsOwnTable(qualifier) && Ascii.IsValid(qualifier.Name))
                    ReportQualifier(check, query, new(qualifier.Name, query.Names.WhereText!.Scalar, qualifier.Start, qualifier.End));
            }
            if (
                query.SqliteError() is { } error
                && LoadQuery.MissingTableIn(error) is { } missing
                && query.Schema.LacksTable(missing)
                && query.Names.NameInWhere(missing) is { } inSubquery
            )
                Report(check, query, inSubquery, query.Schema.Quote);
        }
    }

    private static void Report(FileCheck check, KnownQuery query, SqlName table, Func<string, string> quote)
    {
        if (!check.CanReport(table.Span))
            return;
        var names = query.Schema.Tables.Select(known => known.Name);
        var nearest = names.FirstOrDefault(name => name.EndsWith($".{table.Name}", StringComparison.Ordinal))
            ?? NearestName.Among(names, table.Name)
            ?? NearestName.Among(
                query.Schema.Tables.Where(known => known.Schema is not null).Select(known => $"{known.Schema}.{known.Name}"),
                table.Name
            );
        check.Report(
            table.Span,
            new(
                $"Table {MessageText.Code(table.Name)} does not exist, according to {query.Database.FileName}.",
                nearest is null ? $"Correct the name. {query.Database.UpdateHelp}" : $"Did you mean {MessageText.Code(nearest)}?"
            )
            {
                Severity = query.Database.Severity,
                Fixes = SqlFixes.Rename(table, nearest is null ? null : quote(nearest)),
            }
        );
    }

    private static void ReportQualifier(FileCheck check, KnownQuery query, SqlName qualifier)
    {
        var alias = query.Schema.Quote(query.Alias);
        check.Report(
            qualifier.Span,
            new(
                $"{MessageText.Code(qualifier.Name)} is not the table of this load, and a load has no joins or aliases.",
                $"Did you mean {MessageText.Code(alias)}?"
            )
            {
                Severity = query.Database.Severity,
                Fixes = SqlFixes.Rename(qualifier, alias),
            }
        );
    }
}
