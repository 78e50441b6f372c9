using ContextEngine.Analysis;
using ContextEngine.Editor;
using ContextEngine.Generators.Types;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>A column that selects the row, and the key to compare it with. If the key is null, a request input is generated.</summary>
internal sealed record RowSelector(string Column, string? Key = null);

/// <summary>Builds a branch that loads one row of a table, preceded by the request inputs that select the row.</summary>
internal sealed class TableScaffold(SourceTable columns, string table, string connection, Dialect dialect, Action<string> warn)
{
    private readonly OrderedDictionary<string, ScaffoldKey> _keys = [];
    private readonly OrderedDictionary<string, ScaffoldKey> _fields = [];

    /// <param name="key">The branch's name, or null to use the table's name.</param>
    /// <param name="selectors">The columns that select the row. If empty, the primary key is used.</param>
    public ScaffoldKey Build(string? key, RowSelector[] selectors)
    {
        key ??= GeneratedKeys.NameFor(table[(table.LastIndexOf('.') + 1)..]);
        var map = AddFields();
        if (selectors.Length == 0)
            selectors = [.. columns.Columns.Where(column => column.IsKey).Select(column => new RowSelector(column.Name))];
        if (selectors.Length == 0)
            throw new GeneratorException($"`{table}` has no primary key.", "Pass the column that selects a row with `--by COLUMN`.");
        var where = string.Join(" AND ", selectors.Select(selector => Condition(selector, key)).ToArray());

        string[] load =
        [
            $"{dialect.LoadBlock}:",
            $"  {dialect.ClientProperty}: Db",
            $"  connection: {YamlText.Scalar(connection, inFlow: false)}",
            $"  table: {YamlText.Scalar(table, inFlow: false)}",
            $"  where: {YamlText.Scalar(where, inFlow: false)}",
            "  map:",
            .. map,
        ];
        _keys[key] = new("map")
        {
            Description = columns.Comment,
            Blocks = load,
            Children = _fields,
        };
        return new() { Children = _keys };
    }

    private List<string> AddFields()
    {
        List<string> map = [];
        var columnNames = columns.Columns.Select(column => column.Name).ToHashSet();
        foreach (var column in columns.Columns)
        {
            if (!CanBeWritten(column.Name))
            {
                warn($"The name of column `{column.Name}` would be read as a placeholder, so the column was skipped.");
                continue;
            }
            var name = GeneratedKeys.Unique(GeneratedKeys.NameFor(column.Name), taken =>
                _fields.ContainsKey(taken) || (taken != column.Name && columnNames.Contains(taken))
            );
            _fields[name] = new(column.Type) { Description = column.Comment };
            map.Add($"    {YamlText.Name(name)}: {YamlText.Scalar(column.Name, inFlow: false)}");
        }
        return map;
    }

    private string Condition(RowSelector selector, string branch)
    {
        var column = Array.Find(columns.Columns, known => known.Name == selector.Column && CanBeWritten(known.Name));
        if (column is null)
        {
            var nearest = NearestName.Among(columns.Columns.Select(known => known.Name).Where(CanBeWritten), selector.Column);
            throw new GeneratorException(
                $"`{table}` has no column `{selector.Column}` that can select a row.",
                nearest is null ? "Pass one of its columns with `--by COLUMN`." : $"Did you mean `{nearest}`?"
            );
        }
        return $"{Quoted(column.Name)} = ${{{selector.Key ?? AddInput(column, branch)}}}";
    }

    /// <summary>Adds a request input as a sibling of the branch, so that its bare name resolves in both dialects and in any file.</summary>
    private string AddInput(SourceColumn column, string branch)
    {
        var name = GeneratedKeys.Unique(GeneratedKeys.NameFor($"{branch}_{column.Name.TrimStart('_')}"), taken =>
            _keys.ContainsKey(taken) || _fields.ContainsKey(taken)
        );
        _keys[name] = ScaffoldInput.Of(name, column.Type, $"Which row of {table} to load, by its {column.Name}.", dialect);
        return name;
    }

    /// <summary>Quotes a column name, unless it is a common key column name that no supported database reserves.</summary>
    private string Quoted(string column)
    {
        var isUsual = column is "id" or "uuid" or "code" or "slug" or "name" or "email" || column.EndsWith("_id", StringComparison.Ordinal);
        var quote = columns.Driver == DbDriver.Postgres ? "\"" : "`";
        return isUsual && Identifiers.IsPlain(column) && !column.Any(char.IsUpper)
            ? column
            : quote + column.Replace(quote, quote + quote) + quote;
    }

    public static bool CanBeWritten(string name) =>
        !name.Contains("${", StringComparison.Ordinal) && !name.Contains("$<", StringComparison.Ordinal);
}
