using System.CommandLine;
using ContextEngine.Cli.Diffing;
using ContextEngine.Cli.Shell;
using ContextEngine.Cli.StoredData;

namespace ContextEngine.Cli.Commands;

internal static class MigrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var old = new Argument<string?>("OLD")
        {
            Description = "A folder, a manifest, a git revision REV, or REV:PATH.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var @new = new Argument<string?>("NEW")
        {
            Description = "Same forms as OLD. Default: the set on disk.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var write = Options.Flag("--write", "Change the records. Default: a dry run.");
        var backup = new Option<string?>("--backup")
        {
            Description = "A new file to save each change in. A migration with --write needs it.",
            HelpName = "FILE",
        };
        var cleanup = Options.Flag("--cleanup", "Also remove what only the old release reads.");
        var rollback = new Option<string?>("--rollback") { Description = "Undo the changes in a backup.", HelpName = "FILE" };
        var command = new Command("migrate", "Move the stored KVS and File records of one version of a set to another.")
        {
            old,
            @new,
            write,
            backup,
            cleanup,
            rollback,
        };
        var flags = new ScanFlags(command);
        command.SetAction(parsed =>
        {
            var run = new MigrateRun(terminal, flags.Profile(parsed, terminal), scan => flags.Run(parsed, terminal, scan));
            var (oldSide, backupFile, writes) = (parsed.GetValue(old), parsed.GetValue(backup), parsed.GetValue(write));
            if (parsed.GetValue(rollback) is { } undone)
            {
                return oldSide is null && backupFile is null && !parsed.GetValue(cleanup)
                    ? run.RollBack(undone, flags.Manifests(parsed), writes)
                    : throw new UsageException(
                        "`--rollback` cannot be combined with OLD, NEW, `--backup` or `--cleanup`.",
                        "The backup says what to undo."
                    );
            }
            if (oldSide is null)
                throw new UsageException("OLD is missing.", "See `context-engine migrate --help`.");
            if (writes && backupFile is null)
                throw new UsageException("`--write` needs `--backup FILE`.", "Name a new file. A rollback reads it.");
            var (diff, current) = new DiffInputLoader(terminal, flags.Manifests(parsed)).Compare(oldSide, parsed.GetValue(@new));
            return run.Migrate(diff, current, writes ? backupFile : null, parsed.GetValue(cleanup));
        });
        return command;
    }
}
