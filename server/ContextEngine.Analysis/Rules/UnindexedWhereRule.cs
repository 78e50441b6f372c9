using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnindexedWhereRule : Rule
{
    public override string Code => "unindexed-where";

    public override Severity Level => Severity.Info;

    public override string Summary => "No index starts with a column that the load filters on.";

    public override string Explanation =>
        """
            The database has to scan the table each time the load runs, which gets slower as the table grows. Add an index, or filter on a column
            that has one. The rule says nothing about views, or about a filter that has a function or a subquery.
            """;

    public override string WrongExample =>
        $$"""
            # app.yml
            user:
              _load:
                client: Db
                connection: main
                table: users
                where: email = 'a@b.example' ORDER BY id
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
            if (
                query.Table is not { IsView: false, HasRowSecurity: false, Columns.Length: > 0 } table
                || FilterOf(query) is not [var first, ..] filter
            )
                continue;
            var columns = filter.ConvertAll(name => query.ColumnOf(name)?.Name);
            if (columns.Contains(null) || Array.Exists(table.Indexes, index => index.Columns is [var lead, ..] && columns.Contains(lead)))
                continue;
            var names = MessageText.List(columns.OfType<string>().Distinct(), "or");
            check.Report(
                first.Span,
                new(
                    $"No index of {MessageText.Code(table.Name)} starts with {names}, so the load scans the table.",
                    "Add an index, unless the table stays small."
                )
                {
                    Related = [query.Database.DefinitionOf(table)],
                }
            );
        }
    }

    private static List<SqlName> FilterOf(KnownQuery query)
    {
        if (query.Names.KeyColumn is { } column)
            return [column];
        return query.Names.Where is { Filter: not null } where
            ? [.. query.Names.Columns.Where(name => name.Reference is not null).Take(where.FilterColumnCount)]
            : [];
    }
}
