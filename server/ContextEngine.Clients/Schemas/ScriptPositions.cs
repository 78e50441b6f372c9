using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Clients.Schemas;

/// <summary>Finds where a SQLite script defines each table and column, from the statements that created or altered the table.</summary>
internal sealed class ScriptPositions(string script)
{
    private const string Quotes = "\"`'[";

    private readonly Dictionary<string, List<TextSpan>> _statements = new(StringComparer.OrdinalIgnoreCase);

    public void Add(string table, TextSpan statement)
    {
        if (!_statements.TryGetValue(table, out var statements))
            _statements[table] = statements = [];
        statements.Add(new(statement.Start, Math.Min(statement.End, script.Length)));
    }

    public TextSpan FirstLineAt(int offset) =>
        new(offset, script.AsSpan(offset).IndexOfAny('\r', '\n') is >= 0 and var length ? offset + length : script.Length);

    public void Apply(DatabaseSchema schema)
    {
        foreach (var table in schema.Tables)
        {
            // A renamed table has no statement under its last name.
            var statements = _statements.GetValueOrDefault(table.Name) ?? [];
            table.Span = Find(statements, table.Name, _ => true) ?? default;
            foreach (var column in table.Columns)
                column.Span = Find(statements, column.Name, StartsDefinition) ?? Find(statements, column.Name, _ => true) ?? table.Span;
        }
    }

    private TextSpan? Find(List<TextSpan> statements, string name, Func<int, bool> accepts)
    {
        foreach (var (start, end) in name.Length == 0 ? [] : statements)
        {
            for (var at = start; (at = script.IndexOf(name, at, end - at, StringComparison.OrdinalIgnoreCase)) >= 0; at++)
            {
                if (!IsWordCharacter(at - 1) && !IsWordCharacter(at + name.Length) && accepts(at))
                    return new(at, at + name.Length);
            }
        }
        return null;
    }

    // A column's definition starts a line, or follows the bracket or a comma. A mention in a comment does neither, as a rule.
    private bool StartsDefinition(int offset) => script.AsSpan(0, offset).TrimEnd(Quotes).TrimEnd(" \t") is [.., '(' or ',' or '\n'];

    private bool IsWordCharacter(int offset) =>
        (uint)offset < script.Length && (char.IsLetterOrDigit(script[offset]) || script[offset] == '_');
}
