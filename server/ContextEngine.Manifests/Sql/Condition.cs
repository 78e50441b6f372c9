namespace ContextEngine.Manifests.Sql;

/// <summary>A filter made only of <c>AND</c>, <c>OR</c> and comparisons of a column with values.</summary>
internal abstract record Condition
{
    /// <summary>Recognizes a filter. Returns null if any part of it has another shape.</summary>
    public static Condition? Of(List<SqlToken> tokens)
    {
        if (tokens is [{ IsPlainGroup: true } group])
            return Of(group.Children);
        if (Split(tokens, "OR") is { Count: > 1 } alternatives)
            return AllOf(alternatives) is { } parts ? new Or(parts) : null;
        if (Split(tokens, "AND") is { Count: > 1 } terms)
            return AllOf(terms) is { } parts ? new And(parts) : null;
        return TermOf(tokens);
    }

    private static Condition[]? AllOf(List<List<SqlToken>> parts)
    {
        var conditions = parts.Select(Of).OfType<Condition>().ToArray();
        return conditions.Length == parts.Count ? conditions : null;
    }

    private static List<List<SqlToken>> Split(List<SqlToken> tokens, string keyword)
    {
        List<List<SqlToken>> parts =
        [
            [],
        ];
        var isInBetween = false;
        foreach (var token in tokens)
        {
            if (token.Is(keyword) && !isInBetween)
                parts.Add([]);
            else
                parts[^1].Add(token);
            isInBetween = token.Is("BETWEEN") || (isInBetween && !token.Is("AND"));
        }
        return parts;
    }

    private static Condition? TermOf(List<SqlToken> tokens) =>
        tokens switch
        {
            [{ IsValue: true }] or [{ IsValue: true }, { IsComparison: true }, { IsValue: true }] => new And([]),
            [var not, { IsName: true } flag] when not.Is("NOT") => new Comparison(flag, IsEquality: true),
            [{ IsName: true }, { Kind: SqlTokenKind.Dot }, { IsName: true } column, ..] => ComparisonOf(column, tokens[3..]),
            [{ IsName: true } column, ..] => ComparisonOf(column, tokens[1..]),
            [{ IsValue: true } value, { IsComparison: true } sign, { IsName: true } column] => ComparisonOf(column, [sign, value]),
            _ => null,
        };

    private static Comparison? ComparisonOf(SqlToken column, List<SqlToken> rest)
    {
        if (rest is [.., { IsValue: true }, { Text: "::" }, { Kind: SqlTokenKind.Word }])
            rest = rest[..^2];
        var isNegated = rest is [var first, _, ..] && first.Is("NOT");
        bool? isEquality = rest[(isNegated ? 1 : 0)..] switch
        {
            [] => true,
            [{ IsComparison: true } sign, { IsValue: true }] => sign.Text is "=" or "==" or "<=>",
            [var word, { IsValue: true }] when word.Is("IS") => true,
            [var word, var not, { IsValue: true }] when word.Is("IS") && not.Is("NOT") => false,
            [var word, { IsValue: true } pattern] when word.Is("LIKE", "ILIKE") => !pattern.Text.Contains('%'),
            [var word, { IsValue: true }, var and, { IsValue: true }] when word.Is("BETWEEN") && and.Is("AND") => false,
            [var word, { IsPlainGroup: true, Children: var items }]
                when word.Is("IN") && items.TrueForAll(item => item.IsValue || item.Kind == SqlTokenKind.Comma) => items.Count == 1,
            _ => null,
        };
        return isEquality is null
            ? null
            : new(column, isEquality.Value && !isNegated) { OnlyItem = rest is [.., { Children: [var item] }] ? item : null };
    }

    public sealed record And(Condition[] Parts) : Condition;

    public sealed record Or(Condition[] Parts) : Condition;

    /// <summary>A test of one column. It is an equality if it leaves the column a single value.</summary>
    public sealed record Comparison(SqlToken Column, bool IsEquality) : Condition
    {
        /// <summary>The value of an <c>IN</c> that has only one. If it is a list, the test is not an equality after all.</summary>
        public SqlToken? OnlyItem { get; init; }
    }
}
