using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidWhereRule : Rule
{
    public override string Code => "invalid-where";

    public override Severity Level => Severity.Error;

    public override string Summary => "A condition is not valid SQL.";

    public override string Explanation =>
        """
            The load would fail. The rule needs no schema to find what every database rejects: an `AND` or a comparison with nothing after it,
            a bracket or quote that is not closed, `===`, a semicolon, a leading `WHERE`, or a driver's parameter such as `?`, `:id` or `@id`. If the
            database is known, it also reports `==` outside SQLite, a column such as `order` that needs quotes, and whatever SQLite cannot parse.

            It says nothing about SQL that it does not understand. `check --live` asks the server itself.
            """;

    public override string WrongExample =>
        """
            user:
              _load:
                client: Db
                connection: main
                table: users
                where: id = 1 AND
                map: { email: email }
              email:
            """;

    public override string RightExample =>
        """
            user:
              _load:
                client: Db
                connection: main
                table: users
                where: id = 1
                map: { email: email }
              email:
            """;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (!KnownQuery.CanRun(block) || new LoadQuery(block).WhereText is not { } text || WhereSyntax.IsSimpleEquality(text))
                continue;
            // An invalid value and curly quotes have their own diagnostics.
            if (block[PropertyKind.Where]!.Errors.Length > 0 || CurlyQuotes.Inside(text.Node) is not null)
                continue;
            var where = WhereSyntax.Of(text);
            if (where.Error is { } error)
                Report(check, text.Scalar, error, null);
            else if (KnownQuery.Of(check.Sources, block) is { } query && ErrorOfDatabase(query, where) is { } rejected)
                Report(check, text.Scalar, rejected, query.Database.Severity);
        }
    }

    private static SqlError? ErrorOfDatabase(KnownQuery query, WhereSyntax where)
    {
        var array = Array.Find(query.Names.WhereText!.Placeholders, placeholder => placeholder.ListBinding == ListBinding.Array);
        if (query.Schema.Driver != DbDriver.Postgres && where.AllTokens.Any(token => token.Start == array?.Start))
            return new(
                array!.Start,
                array.End,
                "Only PostgreSQL takes a list in `ANY` or `ALL`.",
                $"Write `IN ({array})` or `NOT IN ({array})`."
            );
        if (query.Schema.Driver != DbDriver.Sqlite)
        {
            return where.Tokens.Find(token => token is { Kind: SqlTokenKind.Operator, Text: "==" }) is { } sign
                ? new(sign.Start, sign.End, "`==` is an operator only in SQLite.", "Did you mean `=`?", "=")
                : UnquotedReservedWord(query, where);
        }
        var error = query.SqliteError();
        if (error is null || !IsSyntaxError(error))
            return null;
        var (start, end) = where.AllTokens.Where(token => error == $"near \"{token.Text}\": syntax error").ToList() is [var only]
            ? (only.Start, only.Start + only.Text.Length)
            : (where.Tokens[0].Start, where.Tokens[^1].End);
        // SQLite's message is not shown, because it quotes the token, which may be a secret value.
        return new(
            start,
            end,
            $"SQLite cannot parse this, and the database is SQLite according to {query.Database.FileName}.",
            "Correct the SQL."
        );
    }

    private static bool IsSyntaxError(string sqliteError) =>
        sqliteError is "incomplete input"
        || sqliteError.EndsWith("syntax error", StringComparison.Ordinal)
        || sqliteError.StartsWith("unrecognized token", StringComparison.Ordinal);

    // Finds a column such as `key` or `order` at the start of a comparison.
    private static SqlError? UnquotedReservedWord(KnownQuery query, WhereSyntax where)
    {
        var tokens = where.AllTokens.ToList();
        for (var i = 0; i + 1 < tokens.Count; i++)
        {
            var word = tokens[i];
            if (
                word.Kind == SqlTokenKind.Word
                && SqlKeywords.NeedsQuotes(word.Text, query.Schema.Driver)
                && (i == 0 || tokens[i - 1].Is("AND", "OR", "NOT") || (tokens[i - 1].Text == "(" && tokens[i - 1].End > word.Start))
                && (tokens[i + 1].IsComparison || tokens[i + 1].Is("IS", "IN", "LIKE"))
                && query.ColumnOf(word) is { } column
            )
            {
                var quoted = query.Schema.Quote(column.Name);
                return new(
                    word.Start,
                    word.End,
                    $"`{word.Text}` is a reserved word, so the column needs quotes.",
                    $"Did you mean {MessageText.Code(quoted)}?",
                    quoted
                );
            }
        }
        return null;
    }

    private static void Report(FileCheck check, YamlScalar scalar, SqlError error, Severity? severity)
    {
        var written = scalar.Value[error.Start..error.End].Trim();
        // A word that is removed takes the space before it along.
        var start = error.Replacement is "" ? scalar.Value.AsSpan(0, error.Start).TrimEnd(' ').Length : error.Start;
        var title = error.Replacement is "" ? $"Remove `{written}`" : $"Change to `{error.Replacement}`";
        check.Report(
            scalar.SourceSpan(error.Start, error.End),
            new(error.Message, error.Help)
            {
                Severity = severity,
                Fixes = error.Replacement is null ? [] : [SqlFixes.Replace(title, scalar, start, error.End, error.Replacement)],
            }
        );
    }
}
