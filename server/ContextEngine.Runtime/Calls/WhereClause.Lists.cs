using System.Text.RegularExpressions;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Calls;

// A list becomes ordinary text and values, so a client needs to know nothing about lists.
internal sealed partial class WhereClause
{
    private const RegexOptions SqlOptions = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private void ReadList()
    {
        var placeholder = _placeholders[_nextPlaceholder++];
        _position = placeholder.End;
        // NULL equals nothing, and one in NOT IN would reject every row.
        var items = _bindings[placeholder].Items.Where(item => item.Kind != ValueKind.Null).ToList();
        if (items.Count > Limits.MaxListLength)
            throw new ClientException(
                ClientFailure.TooLarge,
                $"`{placeholder}` has more than {Limits.MaxListLength} elements, which is the limit for a list in `where`.",
                "Use a subquery or a view instead."
            );
        if (placeholder.ListBinding == ListBinding.Array)
            AddParameter(ArrayLiteral(items));
        else if (items.Count == 0)
            AddEmptyList();
        else
            AddElements(items);
    }

    private void AddElements(List<Value> items)
    {
        for (var i = 0; i < items.Count; i++)
        {
            _sql.Append(i == 0 ? "" : ", ");
            AddParameter(items[i]);
        }
    }

    /// <summary>SQL has no empty list. <c>IN (NULL)</c> is unknown for every row, and <c>IS</c> turns that into the right answer.</summary>
    private void AddEmptyList()
    {
        _position += Ahead.IndexOf(')') + 1;
        var before = Literal().Replace(string.Concat(_parts.Select(part => (part as SqlText)?.Sql ?? "0")) + _sql, "0");
        _sql.Append("NULL)");
        if (NotIn().IsMatch(before))
            _sql.Append(" IS NOT FALSE ");
        // At the top level, unknown is as good as false, and lets the database skip the table.
        else if (
            before.Count('(') != before.Count(')') + 1
            || Case().IsMatch(before)
            || !PlainIn().IsMatch(before)
            || !EndOfTerm().IsMatch(Ahead)
        )
            _sql.Append(" IS TRUE ");
    }

    /// <summary>The text of a PostgreSQL array. The server infers the type of its elements from what it is compared with.</summary>
    private static Value ArrayLiteral(List<Value> items)
    {
        var text = new MaskedStringBuilder();
        text.Append("{");
        for (var i = 0; i < items.Count; i++)
        {
            text.Append(i == 0 ? "\"" : ",\"");
            text.AppendValue(items[i], items[i].Text!.Replace("\\", "\\\\").Replace("\"", "\\\""));
            text.Append("\"");
        }
        text.Append("}");
        return text.ToValue();
    }

    [GeneratedRegex("""'[^']*'|"[^"]*"|`[^`]*`""")]
    private static partial Regex Literal();

    [GeneratedRegex(@"\bnot\s+in\s*\(\s*\z", SqlOptions | RegexOptions.RightToLeft)]
    private static partial Regex NotIn();

    [GeneratedRegex(@"(\A\s*|\b(and|or)\s+)[\w.]+\s+in\s*\(\s*\z", SqlOptions | RegexOptions.RightToLeft)]
    private static partial Regex PlainIn();

    [GeneratedRegex(@"\b(case|order)\b", SqlOptions)]
    private static partial Regex Case();

    [GeneratedRegex(@"\A\s*(\z|(and|or|order|limit)\b)", SqlOptions)]
    private static partial Regex EndOfTerm();
}
