using System.CommandLine;
using ContextEngine.Cli.Scaffolding;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Scaffolding;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Commands;

internal sealed class ScaffoldCommand(Terminal terminal)
{
    private readonly Option<string?> _schema = Text("--schema", "FILE", "Generate keys from a JSON Schema. Use `-` for standard input.");
    private readonly Option<string?> _sample = Text("--sample", "FILE", "Generate keys from sample JSON. Its values are never printed.");
    private readonly Option<string?> _table = Text(
        "--table",
        "NAME",
        "Generate keys from a table or view, with a load that reads one row."
    );
    private readonly Option<string?> _key = Text("--key", "NAME", "Nest the generated keys under this key. Default for a table: its name.");
    private readonly Option<string?> _pointer = Text(
        "--pointer",
        "POINTER",
        "The part of the JSON to read, such as /components/schemas/User."
    );
    private readonly Option<int?> _depth = CountOption.Create("--depth", "How many levels of keys to take from the JSON.");
    private readonly Option<string?> _connection = Text(
        "--connection",
        "NAME",
        "A connection of the profile, or a key whose value is a connection. Default: the profile's only connection."
    );
    private readonly Option<string[]> _by = new("--by")
    {
        Description =
            "A column that selects the row, and the key to compare it with. Repeatable. Default: the primary key, with new request inputs.",
        HelpName = "COLUMN[=KEY]",
    };
    private readonly Option<string> _dialect = Options.Choice(
        "--dialect",
        "The dialect to write. Default: the dialect of the existing set, if there is one.",
        "state",
        "context"
    );
    private readonly Option<string?> _manifests = Options.Manifests();
    private readonly Option<string?> _profile = Options.Profile();

    public static Command Create(Terminal terminal) => new ScaffoldCommand(terminal).Create();

    private static Option<string?> Text(string name, string form, string description) =>
        new(name) { Description = description, HelpName = form };

    private Command Create()
    {
        var command = new Command("scaffold", "Generate manifest keys from a JSON Schema, sample JSON or a table.")
        {
            _schema,
            _sample,
            _table,
            _key,
            _pointer,
            _depth,
            _connection,
            _by,
            _dialect,
            _manifests,
            _profile,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        ValidateOptions(parsed);
        var key = parsed.GetValue(_key);
        var levels = Math.Min(parsed.GetValue(_depth) ?? int.MaxValue, ScaffoldWriter.MaxLevels);
        try
        {
            var root = parsed.GetValue(_table) is { } table
                ? FromTable(parsed, table, key)
                : JsonScaffold.Nest(key, FromJson(parsed, levels));
            new ScaffoldWriter(terminal.Out, key is null ? levels : levels + 1, Warn).Write(root);
            return ExitStatus.Success;
        }
        catch (ClientException error)
        {
            terminal.Fail(error.Message, error.Help);
            return ExitStatus.Failed;
        }
    }

    private void ValidateOptions(ParseResult parsed)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

        if (Array.FindAll([_schema, _sample, _table], IsGiven) is not [var source])
            throw new UsageException("`scaffold` needs exactly one source.", "Pass `--schema FILE`, `--sample FILE` or `--table NAME`.");
        if (Array.Find<Option>(source == _table ? [_pointer, _depth] : [_connection, _by, _profile], IsGiven) is { } incompatible)
            throw new UsageException($"`{incompatible.Name}` cannot be used with `{source.Name}`.", "Remove it.");
        if (parsed.GetValue(_key) is { } key && (!DottedName.IsName(key) || ScaffoldWriter.ValidateName(key) is not null))
            throw new UsageException($"Invalid value `{key}` for `--key`.", "Use a single name, without dots, spaces or a leading `_`.");
        if (parsed.GetValue(_table) is { } table && (DottedName.HasEmptyName(table) || !TableScaffold.CanBeWritten(table)))
            throw new UsageException($"Invalid value `{table}` for `--table`.", "Use a name such as `users` or `billing.invoices`.");
    }

    private ScaffoldKey FromJson(ParseResult parsed, int levels)
    {
        var files = new JsonFileReader(terminal);
        var pointer = parsed.GetValue(_pointer) ?? "";
        return parsed.GetValue(_schema) is { } schema
            ? JsonScaffold.FromSchema(files.Open(schema), pointer, levels, files.OpenReferenced, Warn)
            : JsonScaffold.FromSample(files.Open(parsed.GetValue(_sample)!), pointer);
    }

    private ScaffoldKey FromTable(ParseResult parsed, string table, string? key)
    {
        var profile = terminal.ProfileName(parsed.GetValue(_profile));
        var source = new TableSource(terminal, parsed.GetValue(_manifests), profile);
        var chosen = parsed.GetValue(_dialect) == "context" ? Dialect.Context : Dialect.State;
        var dialect = parsed.GetResult(_dialect) is { Implicit: false } ? chosen : source.Set?.Manifests.Dialect ?? chosen;
        RowSelector[] selectors =
        [
            .. (parsed.GetValue(_by) ?? []).Select(pair =>
                pair.Split('=', 2) is [var column, var path] ? new RowSelector(column, source.ValidatePlaceholderPath(path)) : new(pair)
            ),
        ];
        var connection = source.ConnectionFor(parsed.GetValue(_connection));
        var columns = source.DescribeAsync(connection, table).GetAwaiter().GetResult();
        return new TableScaffold(columns, table, connection, dialect, Warn).Build(key, selectors);
    }

    private void Warn(string message) => terminal.Warn(message);
}
