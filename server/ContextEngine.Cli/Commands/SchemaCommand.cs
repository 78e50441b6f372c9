using System.CommandLine;
using ContextEngine.Cli.Databases;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal) =>
        new("schema", "Save the database schema that manifests are checked against, or compare it with the database.")
        {
            Subcommand("pull", "Read the tables of each connection, and write them to context-engine.db.json.", terminal, isCheck: false),
            Subcommand("check", "Exit with 1 if a database differs from context-engine.db.json.", terminal, isCheck: true),
        };

    private static Command Subcommand(string name, string description, Terminal terminal, bool isCheck)
    {
        var (manifests, profile) = (Options.Manifests(), Options.Profile());
        manifests.Description = "The folder of the configuration, or one of its sets. Default: the working folder.";
        var command = new Command(name, description) { manifests, profile };
        command.SetAction(parsed =>
        {
            var run = new SchemaRun(terminal, parsed.GetValue(manifests), parsed.GetValue(profile));
            return isCheck ? run.Check() : run.Pull();
        });
        return command;
    }
}
