namespace ContextEngine.Manifests.Sql;

/// <summary>Finds sequences of tokens that no database accepts. It does not look into subqueries or the arguments of functions.</summary>
internal static class WhereErrors
{
    public static SqlError? Find(List<SqlToken> all, List<SqlToken> filter, List<SqlToken>? order, int length)
    {
        if (all.Count == 0)
            return length == 0 ? null : new(0, length, "`where` has no condition.", "Write a condition, or remove `where`.");
        if (all[0].Is("WHERE"))
            return new(
                all[0].Start,
                all.Count > 1 ? all[1].Start : all[0].End,
                "The engine adds the keyword `WHERE` itself.",
                "Start with the condition.",
                ""
            );
        if (filter.Count == 0)
            return At(
                all[0],
                $"A condition is missing before `{all[0].Text}`.",
                "To choose among all rows, start with `1 = 1`.",
                $"1 = 1 {all[0].Text}"
            );
        if (filter.Find(token => token.Kind == SqlTokenKind.Comma) is { } comma)
            return At(comma, "A comma cannot join two conditions.", "Use `AND` or `OR`.");
        if (order is [])
            return new(all[filter.Count].Start, all[filter.Count + 1].End, "`ORDER BY` has no column.", "Add a column, or remove it.");
        if (all is [.., { Kind: not SqlTokenKind.Dot }, var last] && last.Is("LIMIT"))
            return At(last, "`LIMIT` has no number.", "Remove it. A load needs no `LIMIT`.");
        return InExpression(filter) ?? InExpression(order ?? []);
    }

    private static SqlError? InExpression(List<SqlToken> tokens)
    {
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            var previous = i > 0 ? tokens[i - 1] : null;
            var next = i + 1 < tokens.Count ? tokens[i + 1] : null;
            // After a dot, even a keyword is a name. PostgreSQL's `ORDER BY id USING >` ends in an operator.
            if (previous?.Kind == SqlTokenKind.Dot || previous?.Is("USING") == true)
                continue;
            if (token is { Kind: SqlTokenKind.Operator, Text: "===" or "!==" or "=<" })
            {
                var meant = token.Text switch
                {
                    "===" => "=",
                    "!==" => "<>",
                    _ => "<=",
                };
                return At(token, $"`{token.Text}` is not an operator in SQL.", $"Did you mean `{meant}`?", meant);
            }
            if (IsInfix(token) && previous is null)
                return At(token, $"Nothing comes before `{token.Text}`.", "Add what is missing, or remove it.");
            if (NeedsOperand(token, previous) && (next is null || IsInfix(next)))
            {
                var canRemove =
                    previous is not null
                    && (token.Kind == SqlTokenKind.Comma || token.Is("AND", "OR"))
                    && !tokens.Exists(other => other.Is("BETWEEN"));
                var missing = token.Is("AND", "OR", "NOT") ? "A condition" : "A value";
                return At(
                    token,
                    $"{missing} is missing after `{token.Text}`.",
                    "Add it, or remove what is left over.",
                    canRemove ? "" : null
                );
            }
            if (
                previous is { IsValue: true }
                && i > 1
                && tokens[i - 2].IsComparison
                && token.IsName
                && next is { IsComparison: true }
                && !token.Is("ISNULL", "NOTNULL")
            )
                return At(token, $"`AND` or `OR` is missing before `{token.Name}`.", "Join the two conditions.", $"AND {token.Text}");
            var isFunctionCall =
                previous is { Kind: SqlTokenKind.Word or SqlTokenKind.QuotedName } && !previous.Is("AND", "OR", "NOT", "IN");
            if (token.IsPlainGroup && !isFunctionCall && InExpression(token.Children) is { } inner)
                return inner;
        }
        return null;
    }

    private static bool IsInfix(SqlToken token) => token.IsComparison || token.Kind == SqlTokenKind.Comma || token.Is("AND", "OR");

    // In SQLite, `like` is also a valid name of a column.
    private static bool NeedsOperand(SqlToken token, SqlToken? previous) =>
        IsInfix(token) || token.Is("NOT", "IS", "IN", "BETWEEN") || (token.Is("LIKE") && previous is { IsName: true });

    private static SqlError At(SqlToken token, string message, string help, string? replacement = null) =>
        new(token.Start, token.End, message, help, replacement);
}
