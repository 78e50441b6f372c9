using System.Text.RegularExpressions;

namespace ContextEngine.Clients;

/// <summary>Binds a long <c>IN</c> list as one JSON array. SQLite finds each parameter by a linear search, so thousands take seconds.</summary>
internal static partial class SqliteLists
{
    private const int MaxSeparateValues = 100;

    public static IReadOnlyList<SqlPart> Pack(IReadOnlyList<SqlPart> where)
    {
        if (where.Count <= 2 * MaxSeparateValues)
            return where;
        List<SqlPart> packed = [];
        for (var i = 0; i < where.Count; i++)
        {
            packed.Add(where[i]);
            if (where[i] is not SqlText before || !OpensList().IsMatch(before.Sql))
                continue;
            List<Value> values = [];
            var end = i;
            while (end + 2 < where.Count && where[end + 1] is SqlValue parameter && (end == i || where[end] is SqlText { Sql: ", " }))
            {
                values.Add(parameter.Value);
                end += 2;
            }
            if (values.Count <= MaxSeparateValues || where[end] is not SqlText after || !after.Sql.TrimStart().StartsWith(')'))
                continue;
            // The plus removes the affinity of `value`, so that the other operand's applies, as it does to a list.
            packed.AddRange([
                new SqlText("SELECT +value FROM json_each("),
                new SqlValue($"{Value.List(values.SelectMany(FormsOf))}"),
                new SqlText(")"),
            ]);
            i = end - 1;
        }
        return packed;
    }

    // The forms in which SqliteComparisons binds a single value.
    private static Value[] FormsOf(Value value)
    {
        if (SqlValueText.IsNumber(value))
            return [Value.OfNumber(value.Text!), value.Text];
        return SqlValueText.IsTimestamp(value.Text)
            ? [SqliteComparisons.WithSeparator(value.Text!, 'T'), SqliteComparisons.WithSeparator(value.Text!, ' ')]
            : [value];
    }

    [GeneratedRegex(@"\bin\s*\(\s*\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.RightToLeft)]
    private static partial Regex OpensList();
}
