using System.CommandLine;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Types;

namespace ContextEngine.Cli.Commands;

internal static class TypesCommand
{
    private const string DefaultNamespace = "ContextEngine.Generated";

    public static Command Create(Terminal terminal)
    {
        var manifests = Options.Manifests();
        var language = Options.Choice("--lang", "The language to generate.", "csharp", "typescript", "python", "json-schema");
        var name = new Option<string>("--name")
        {
            Description = "The name of the outermost class or type.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "StateKeys",
        };
        var namespaceName = new Option<string?>("--namespace")
        {
            Description = $"The C# namespace. Default: {DefaultNamespace}.",
            HelpName = "NAME",
        };
        var columnTypes = Options.Flag("--column-types", "Give a key without a declared type the type of its database column.");
        var command = new Command("types", "Generate types for the keys. C# also gets typed accessors.")
        {
            manifests,
            language,
            name,
            namespaceName,
            columnTypes,
        };
        command.SetAction(parsed =>
            Run(
                terminal,
                parsed.GetValue(manifests),
                parsed.GetRequiredValue(language),
                parsed.GetRequiredValue(name),
                parsed.GetValue(namespaceName),
                parsed.GetValue(columnTypes)
            )
        );
        return command;
    }

    private static int Run(Terminal terminal, string? manifests, string language, string name, string? namespaceName, bool usesColumnTypes)
    {
        ValidateNames(language, name, namespaceName);
        var loaded = SetLoader.LoadOne(terminal, manifests);
        var set = loaded.Manifests;
        if (!SetCompleteness.Check(set, terminal, terminal.Fail))
            return ExitStatus.Failed;

        // Otherwise the keys of a damaged snapshot or script would silently lose their types.
        if (usesColumnTypes && ColumnTypes.ErrorIn(loaded.Sources, set) is { } error)
        {
            terminal.Fail($"{terminal.DisplayPath(error.Location.Path)}:{error.Location.Start.Line + 1}: {error.Message}", error.Help);
            return ExitStatus.Failed;
        }

        var shapes = new ShapeInference(set, usesColumnTypes ? loaded.Sources : null);
        foreach (var key in GuessedTypes.Integers(set, shapes))
            terminal.Warn(
                $"The integer type of {MessageText.Code(key)} was guessed from its default, so a loaded or stored value such as 0.15 would not fit it.",
                "Declare `_state.type`, or write the default with a decimal point."
            );
        var root = shapes.Root;
        if (language == "csharp")
            new CSharpTypes(root, name, terminal.Out).Write(namespaceName ?? DefaultNamespace);
        else if (language == "typescript")
            TypeScriptTypes.Write(root, name, terminal.Out);
        else if (language == "python")
            PythonTypes.Write(root, name, terminal.Out);
        else
            JsonSchemaTypes.Write(root, name, terminal.Out);
        return ExitStatus.Success;
    }

    private static void ValidateNames(string language, string name, string? namespaceName)
    {
        if (!Identifiers.IsTypeName(name))
            throw new UsageException(
                $"Invalid value `{name}` for `--name`.",
                "Start with a capital letter from A to Z, followed by letters, digits or `_`."
            );
        if ((language == "csharp" && CSharpSupport.Types.Contains(name)) || (language == "python" && PythonTypes.Reserved.Contains(name)))
            throw new UsageException($"Invalid value `{name}` for `--name`: the generated code uses that name.", "Choose another name.");
        if (namespaceName is not null && language != "csharp")
            throw new UsageException("`--namespace` can only be used with `--lang csharp`.", "Remove it.");
        if (namespaceName is not null && !CSharpTypes.IsNamespace(namespaceName))
            throw new UsageException($"Invalid value `{namespaceName}` for `--namespace`.", "Use a name such as `Shop.Web`.");
    }
}
