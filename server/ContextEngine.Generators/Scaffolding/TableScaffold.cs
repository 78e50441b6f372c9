using ContextEngine.Analysis;
using ContextEngine.Editor;
using ContextEngine.Generators.Types;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>A column that selects the row, and the key to compare it with. If the key is null, a request input is generated.</summary>
internal sealed record RowSelector(string Column, string? Key = null);

/// <summary>Builds a key that loads one row of a table or a list of rows, preceded by the request inputs that select them.</summary>
internal sealed class TableScaffold(SourceTable columns, string table, string connection, Dialect dialect, Action<string> warn)
{
    private readonly OrderedDictionary<string, ScaffoldKey> _keys = [];
    private readonly OrderedDictionary<string, ScaffoldKey> _fields = [];

    public ExistingInputs Existing { get; init; } = ExistingInputs.None;

    /// <summary>Whether the columns are only a part of the primary key, as <c>user_id</c> is in a join table. An <c>id</c> may be unique by itself.</summary>
    public static bool SelectsList(string?[] primaryKey, string[] selected) =>
        primaryKey.Except(selected).Any()
        && !selected.Except(primaryKey).Any()
        && !selected.Contains("id", StringComparer.OrdinalIgnoreCase);

    /// <param name="key">The branch's name, or null to use the table's name.</param>
    /// <param name="selectors">The columns that select the row. If empty, the primary key is used.</param>
    public ScaffoldKey Build(string? key, RowSelector[] selectors)
    {
        key ??= GeneratedKeys.NameFor(table[(table.LastIndexOf('.') + 1)..]);
        string[] primaryKey = [.. columns.Columns.Where(column => column.IsKey).Select(column => column.Name)];
        if (selectors.Length == 0)
            selectors = Array.ConvertAll(primaryKey, column => new RowSelector(column));
        if (selectors.Length == 0)
            throw new GeneratorException($"`{table}` has no primary key.", "Pass the column that selects a row with `--by COLUMN`.");
        var selected = Array.ConvertAll(selectors, selector => selector.Column);
        var isList = SelectsList(primaryKey, selected) && Array.TrueForAll(primaryKey, CanBeWritten);
        var map = AddFields(except: isList ? selected : []);
        var where = string.Join(" AND ", selectors.Select(selector => Condition(selector, key, isList)).ToArray());
        string[] result = ["  map:", .. map];
        if (isList)
        {
            string[] order = [.. primaryKey.Except(selected)];
            where += $" ORDER BY {string.Join(", ", order.Select(Quoted))}";
            result = ["  many: true", .. map.Count == 1 ? [$"  pick: {YamlText.Scalar(order[0], inFlow: false)}"] : result];
        }

        _keys[key] = new(isList ? "list" : "map")
        {
            Description = columns.Comment,
            Blocks =
            [
                $"{dialect.LoadBlock}:",
                $"  {dialect.ClientProperty}: Db",
                $"  connection: {YamlText.Scalar(connection, inFlow: false)}",
                $"  table: {YamlText.Scalar(table, inFlow: false)}",
                $"  where: {YamlText.Scalar(where, inFlow: false)}",
                .. result,
            ],
            Children = isList ? [] : _fields,
        };
        return new() { Children = _keys };
    }

    private List<string> AddFields(string[] except)
    {
        List<string> map = [];
        var columnNames = columns.Columns.Select(column => column.Name).ToHashSet();
        foreach (var column in columns.Columns.Where(column => !except.Contains(column.Name)))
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

    private string Condition(RowSelector selector, string branch, bool isList)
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
        var input = selector.Key
            ?? Existing.PathOfSameId(column.Name == "id" ? $"{branch}_id" : column.Name, column.Type)
            ?? AddInput(column, branch, isList);
        return $"{Quoted(column.Name)} = ${{{input}}}";
    }

    /// <summary>Adds a request input as a sibling of the branch, so that its bare name resolves in both dialects and in any file.</summary>
    private string AddInput(SourceColumn column, string branch, bool isList)
    {
        var name = GeneratedKeys.Unique(GeneratedKeys.NameFor($"{branch}_{column.Name.TrimStart('_')}"), taken =>
            _keys.ContainsKey(taken) || _fields.ContainsKey(taken) || Existing.UsesStoreKey(taken)
        );
        var purpose = isList
            ? $"Which rows of {table} to load, by their {column.Name}."
            : $"Which row of {table} to load, by its {column.Name}.";
        _keys[name] = ScaffoldInput.Of(name, column.Type, purpose, dialect);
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
