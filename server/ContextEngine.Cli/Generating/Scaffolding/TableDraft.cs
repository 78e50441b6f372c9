using ContextEngine.Analysis;
using ContextEngine.Cli.Generating.Types;
using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Editor;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating.Scaffolding;

/// <summary>A column that picks the row, and the key that it is compared with. Without a key, an input is written for it.</summary>
internal sealed record RowSelector(string Column, string? Key = null);

/// <summary>One row of a table as a branch that loads it, after the inputs that say which row.</summary>
internal sealed class TableDraft(TableColumns columns, string table, string connection, Dialect dialect, Action<string> warn)
{
    private readonly OrderedDictionary<string, Draft> _keys = [];
    private readonly OrderedDictionary<string, Draft> _fields = [];

    /// <param name="key">The branch's name, or null for the table's.</param>
    /// <param name="selectors">None for the primary key.</param>
    public Draft Build(string? key, RowSelector[] selectors)
    {
        key ??= KeyNameFor(table[(table.LastIndexOf('.') + 1)..]);
        var map = AddFields();
        if (selectors.Length == 0)
            selectors = [.. columns.Columns.Where(column => column.IsKey).Select(column => new RowSelector(column.Name))];
        if (selectors.Length == 0)
            throw new UsageException($"`{table}` has no primary key.", "Name the column that picks a row with `--by COLUMN`.");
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
                warn($"The column `{column.Name}` is left out, as a manifest would read its name as a placeholder.");
                continue;
            }
            var name = Unique(KeyNameFor(column.Name), taken =>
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
            throw new UsageException(
                $"`{table}` has no column `{selector.Column}` that can pick a row.",
                nearest is null ? "Name one of its columns with `--by COLUMN`." : $"Did you mean `{nearest}`?"
            );
        }
        return $"{Quoted(column.Name)} = ${{{selector.Key ?? AddInput(column, branch)}}}";
    }

    /// <summary>The input is the branch's sibling, so its name alone leads to it in either dialect, whatever the file is called.</summary>
    private string AddInput(TableColumn column, string branch)
    {
        var name = Unique(KeyNameFor($"{branch}_{column.Name.TrimStart('_')}"), taken =>
            _keys.ContainsKey(taken) || _fields.ContainsKey(taken)
        );
        var client = dialect == Dialect.Context ? "Memory" : "InMemory";
        _keys[name] = new(column.Type)
        {
            Description = $"Which row of {table} to load, by its {column.Name}. The application sets it for each request.",
            Blocks = [$"{dialect.StoreBlock}: {{ {dialect.ClientProperty}: {client}, key: {YamlText.Scalar(name, inFlow: true)} }}"],
        };
        return name;
    }

    /// <summary>Each database reserves other words, and none of them is among these usual names of a key.</summary>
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

    /// <summary>A name that a placeholder can spell, and that is no block's.</summary>
    private static string KeyNameFor(string name)
    {
        var plain = string.Concat(name.Select(character => DottedName.IsNameCharacter(character) ? character : '_')).TrimStart('_');
        return plain.Length > 0 ? plain : "unnamed";
    }

    private static string Unique(string stem, Predicate<string> isTaken)
    {
        var name = stem;
        for (var number = 2; isTaken(name); number++)
            name = $"{stem}_{number}";
        return name;
    }
}
