using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Sql;

/// <summary>A name of a table or column in a manifest.</summary>
/// <param name="Name">The name without SQL's quotes.</param>
/// <param name="Scalar">The YAML value that contains it.</param>
/// <param name="Start">Its offset in that value.</param>
/// <param name="End">The offset of its end.</param>
internal sealed record SqlName(string Name, YamlScalar Scalar, int Start, int End)
{
    /// <summary>Set for a column in <c>where</c>. The client quotes all other names.</summary>
    public ColumnReference? Reference { get; init; }

    public bool IsQuoted => Reference?.Column.IsQuoted ?? true;

    public TextSpan Span => Scalar.SourceSpan(Start, End);
}

/// <summary>The table and the columns that a <c>Db</c> load names, and where it names them.</summary>
internal sealed partial class LoadQuery(Block load)
{
    /// <summary>The table. Null if there is none, or its name contains a placeholder.</summary>
    public SqlName? Table =>
        load[PropertyKind.Table]?.Value switch
        {
            Template { Placeholders: [], Scalar: { Value: not "" } name } => new(name.Value, name, 0, name.Value.Length),
            null when RowKey is var (key, row) => new(row.Table, key, 0, row.Table.Length),
            _ => null,
        };

    public Template? WhereText => RowKey is null ? load[PropertyKind.Where]?.Value as Template : null;

    public WhereSyntax? Where => WhereText is { } text ? WhereSyntax.Of(text) : null;

    /// <summary>The column of a <c>key</c> of the form <c>table.column.value</c>, which the context dialect has in place of <c>where</c>.</summary>
    public SqlName? KeyColumn => RowKey is var (key, row) ? new(row.Column, key, row.Table.Length + 1, row.ValueStart - 1) : null;

    /// <summary>The columns in <c>map</c> or <c>pick</c>, <c>key</c> and <c>where</c>, in that order.</summary>
    public IEnumerable<SqlName> Columns
    {
        get
        {
            foreach (var entry in load.RowMap?.Entries ?? [])
            {
                if (entry.Source.Length > 0)
                    yield return new(entry.Source, (YamlScalar)entry.Entry.Value, 0, entry.Source.Length);
            }
            if (KeyColumn is { } keyColumn)
                yield return keyColumn;
            foreach (var reference in Where?.Columns ?? [])
                yield return new(reference.Column.Name, WhereText!.Scalar, reference.Column.Start, reference.Column.End)
                {
                    Reference = reference,
                };
        }
    }

    private (YamlScalar Key, DbRowKey Row)? RowKey =>
        load[PropertyKind.Table] is null && load[PropertyKind.Key]?.Value is Template key && DbRowKey.Of(key) is { } row
            ? (key.Scalar, row)
            : null;

    /// <summary>The column that an error of the bundled client says does not exist.</summary>
    public static string? MissingColumnIn(string message) =>
        MissingColumn().Match(message) is { Success: true } match ? match.Groups[1].Value : null;

    /// <summary>The table that a database's error says does not exist, without its schema.</summary>
    public static string? MissingTableIn(string message) =>
        MissingTable().Match(message) is { Success: true } match ? match.Groups["table"].Value.Split('.')[^1] : null;

    /// <summary>The place in the load that an error of the bundled client is about, or null if the message does not tell.</summary>
    public TextSpan? Locate(string message)
    {
        if (MissingColumnIn(message) is { } column)
        {
            var named = Columns.FirstOrDefault(name => name.Name == column) ?? NameInWhere(column);
            return (named ?? Columns.FirstOrDefault(name => name.Name.Equals(column, StringComparison.OrdinalIgnoreCase)))?.Span;
        }
        if (MissingTableIn(message) is { } table)
        {
            var isOwn = Table?.Name.Split('.')[^1].Equals(table, StringComparison.OrdinalIgnoreCase) == true;
            return isOwn ? Table!.Span : NameInWhere(table)?.Span ?? load[PropertyKind.Table]?.Entry.Value.Span;
        }
        if (Where?.Error is { } error && message.Contains("syntax", StringComparison.Ordinal))
            return WhereText!.Scalar.SourceSpan(error.Start, error.End);
        return message.Contains("syntax error", StringComparison.Ordinal) || message.Contains("SQL syntax", StringComparison.Ordinal)
            ? WhereText?.Scalar.Span
            : null;
    }

    /// <summary>The first use of a name anywhere in <c>where</c>, also in a subquery. For <c>a.b</c>, it is the <c>b</c> after that <c>a</c>.</summary>
    public SqlName? NameInWhere(string name)
    {
        var tokens = Where?.AllTokens.ToList() ?? [];
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].Kind is not (SqlTokenKind.Word or SqlTokenKind.QuotedName))
                continue;
            var written = i > 1 && tokens[i - 1].Kind == SqlTokenKind.Dot ? $"{tokens[i - 2].Name}.{tokens[i].Name}" : tokens[i].Name;
            if (written.Equals(name, StringComparison.OrdinalIgnoreCase))
                return new(tokens[i].Name, WhereText!.Scalar, tokens[i].Start, tokens[i].End);
        }
        return null;
    }

    [GeneratedRegex("Column `(.+?)` does not exist")]
    private static partial Regex MissingColumn();

    // The English messages of SQLite, MySQL and PostgreSQL.
    [GeneratedRegex(
        """no such table: (?<table>\S*[^\s.])|Table '(?<table>[^']+)' doesn't exist|(relation|entry for table) "(?<table>[^"]+)"( does not exist|\.)"""
    )]
    private static partial Regex MissingTable();
}
