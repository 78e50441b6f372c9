using System.CommandLine;
using ContextEngine.Cli.Generating;
using ContextEngine.Cli.Generating.Scaffolding;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Commands;

internal sealed class ScaffoldCommand(Terminal terminal)
{
    private readonly Option<string?> _schema = Text("--schema", "FILE", "From a JSON Schema. `-` is the standard input.");
    private readonly Option<string?> _sample = Text("--sample", "FILE", "From sample JSON, whose values are never printed.");
    private readonly Option<string?> _table = Text("--table", "NAME", "From a table or view, with the block that loads one row.");
    private readonly Option<string?> _key = Text("--key", "NAME", "Put the keys under this one. Default for a table: its name.");
    private readonly Option<string?> _pointer = Text(
        "--pointer",
        "POINTER",
        "The part of the JSON to read, such as /components/schemas/User."
    );
    private readonly Option<int?> _depth = CountOption.Create("--depth", "How many levels of keys to take from the JSON.");
    private readonly Option<string?> _connection = Text(
        "--connection",
        "NAME",
        "A profile's connection, or a key that holds one. Default: the only one."
    );
    private readonly Option<string[]> _by = new("--by")
    {
        Description = "A column that picks the row, and the key to compare it with. Repeatable. Default: the primary key, and new inputs.",
        HelpName = "COLUMN[=KEY]",
    };
    private readonly Option<string> _dialect = Options.Choice(
        "--dialect",
        "The blocks' dialect, where no set tells it.",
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
        var command = new Command("scaffold", "Print new keys for a JSON Schema, sample JSON or a table.")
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
        RefuseWrongUse(parsed);
        var key = parsed.GetValue(_key);
        var levels = Math.Min(parsed.GetValue(_depth) ?? int.MaxValue, DraftWriter.MostLevels);
        try
        {
            var root = parsed.GetValue(_table) is { } table ? FromTable(parsed, table, key) : Under(key, FromJson(parsed, levels));
            new DraftWriter(terminal.Out, key is null ? levels : levels + 1, Warn).Write(root);
            return ExitStatus.Fine;
        }
        catch (ClientException failure)
        {
            terminal.Fail(failure.Message, failure.Help);
            return ExitStatus.Findings;
        }
    }

    private void RefuseWrongUse(ParseResult parsed)
    {
        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

        if (Array.FindAll([_schema, _sample, _table], IsGiven) is not [var source])
            throw new UsageException("`scaffold` needs one source.", "Pass `--schema FILE`, `--sample FILE` or `--table NAME`.");
        if (Array.Find<Option>(source == _table ? [_pointer, _depth] : [_connection, _by, _profile], IsGiven) is { } useless)
            throw new UsageException($"`{useless.Name}` has no use with `{source.Name}`.", "Leave it out.");
        if (parsed.GetValue(_key) is { } key && (!DottedName.IsName(key) || DraftWriter.FaultOf(key) is not null))
            throw new UsageException($"`--key` cannot be `{key}`.", "Give one name, without dots, spaces or `_` at its start.");
        if (parsed.GetValue(_table) is { } table && (DottedName.HasEmptyName(table) || !TableDraft.CanBeWritten(table)))
            throw new UsageException($"`--table` cannot be `{table}`.", "Write it like `users` or `billing.invoices`.");
    }

    private Draft FromJson(ParseResult parsed, int levels)
    {
        var references = new SchemaReferences(terminal);
        var file = references.Open(parsed.GetValue(_schema) ?? parsed.GetValue(_sample)!);
        var pointer = parsed.GetValue(_pointer) ?? "";
        var part = JsonInput.Follow(file.Root, pointer is ['#', .. var fragment] ? Uri.UnescapeDataString(fragment) : pointer)
            ?? throw new UsageException($"There is nothing at `{pointer}` in {file.Name}.", "Write a pointer like `/$defs/user`.");
        return parsed.GetValue(_schema) is null
            ? SampleReader.Read(part)
            : new SchemaReader(references, levels, Warn).Read(new SchemaPlace(file.Root, file, file.Root).Enter(part));
    }

    /// <summary>A list of objects, such as a page of an API's results, stands for one of them.</summary>
    private static Draft Under(string? key, Draft draft)
    {
        if (draft.Item?.Value is { Children.Count: > 0 } item)
            draft = item;
        if (key is not null)
            return new() { Children = new() { [key] = draft } };
        return draft.Children.Count > 0
            ? draft
            : throw new UsageException(
                "There is no object with fields to make keys of.",
                "Choose one with `--pointer`, or make one key of the whole with `--key`. `--schema` takes a schema, and `--sample` data."
            );
    }

    private Draft FromTable(ParseResult parsed, string table, string? key)
    {
        var profile = parsed.GetValue(_profile) ?? terminal.Variable(ProfileResolver.Variable);
        var source = new TableSource(terminal, parsed.GetValue(_manifests), profile);
        var chosen = parsed.GetValue(_dialect) == "context" ? Dialect.Context : Dialect.State;
        var dialect = parsed.GetResult(_dialect) is { Implicit: false } ? chosen : source.Set?.Manifests.Dialect ?? chosen;
        RowSelector[] selectors =
        [
            .. (parsed.GetValue(_by) ?? []).Select(pair =>
                pair.Split('=', 2) is [var column, var path] ? new RowSelector(column, source.Usable(path)) : new(pair)
            ),
        ];
        var connection = source.ConnectionFor(parsed.GetValue(_connection));
        var columns = source.DescribeAsync(connection, table).GetAwaiter().GetResult();
        return new TableDraft(columns, table, connection, dialect, Warn).Build(key, selectors);
    }

    private void Warn(string message) => terminal.Warn(message);
}
