using ContextEngine.Analysis.Contracts;
using ContextEngine.Cli.Diffing;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Revisions;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Cli.StoredData;

/// <summary>Runs a migration or a rollback, and prints its report.</summary>
/// <param name="terminal">Where the report goes.</param>
/// <param name="profileName">The chosen profile, or null for the default.</param>
/// <param name="scan">Runs a scan, and returns false if a store failed.</param>
internal sealed class MigrateRun(Terminal terminal, string? profileName, Func<Func<Throttle, Task>, bool> scan)
{
    /// <summary>Migrates the records. Without a backup file it is a dry run.</summary>
    public int Migrate(SetDiff diff, SetVersion current, string? backupFile, bool cleansUp)
    {
        var folder = current.Set.Manifests is [var first, ..] ? Path.GetDirectoryName(first.Path)! : terminal.WorkingFolder;
        var profile = ProfileResolver.Resolve(current.Configuration, folder, profileName);
        var backupPath = backupFile is null ? null : terminal.Resolve(backupFile);
        if (Directory.Exists(backupPath))
            throw new UsageException("`--backup` names a folder.", "Pass the name of a new file, such as backup.jsonl.");
        if (Path.Exists(backupPath))
            throw new UsageException(
                $"{backupFile} already exists, and a backup is never overwritten.",
                "Keep it for a rollback, and pass a new file name."
            );
        if (
            !Directory.Exists(profile.FileRoot)
            && diff.Migration.Exists(entry => entry.Steps.Exists(step => step.From.Client == ClientKind.File))
        )
            throw new UsageException(
                $"The File client's folder {terminal.DisplayPath(profile.FileRoot)} does not exist.",
                "Correct the profile's `fileRoot`."
            );
        using var stores = RecordStores.Open(profile, backupPath);
        using var backup = backupPath is null ? null : CreateBackup(backupPath, new(folder, profile.Name, stores.Names));
        Migrator? migrator = null;
        if (!scan(throttle => (migrator = new(diff, stores, throttle, backup)).RunAsync(cleansUp)))
        {
            if (backup?.Count > 0)
                terminal.Warn(
                    $"The migration is incomplete. Its changes so far are in {backupFile}.",
                    "Run it again with a new backup file to complete it."
                );
            return ExitStatus.Failed;
        }

        DiffPrinter.PrintWarnings(diff, terminal);
        foreach (var steps in migrator!.Tallies.GroupBy(each => each.Key.From))
        {
            terminal.Out.WriteLine(terminal.OutStyle.Bold(DisplayText.Safe(steps.Key.Shown)));
            foreach (var (step, tally) in steps)
            {
                terminal.Out.WriteLine($"  {DisplayText.Safe(StepText.Of(step))}");
                var waits = !cleansUp && step.Kind is StepKind.DropField or StepKind.DeleteRecord && tally.Samples.Count == 0;
                Print(tally, backup is null ? "to change" : "changed", "    ", waits ? "Waits for --cleanup." : null);
            }
            if (migrator.StillLoaded.Contains(steps.Key))
                terminal.Out.WriteLine("  Nothing is cleaned up here, because a load of the new set still reads these records.");
            terminal.Out.WriteLine();
        }
        foreach (var note in migrator.Notes)
            terminal.Out.WriteLine(DisplayText.Safe(note));
        if (cleansUp)
            terminal.Out.WriteLine(
                $"Cleanup: the old values of {Phrases.Count(migrator.CleanedUp, "migrated record")} {(backup is null ? "would be" : "were")} removed."
            );
        terminal.Out.WriteLine(
            (migrator.Tallies.Count, backup) switch
            {
                (0, _) => "No stored data needs to be migrated.",
                (_, null) => "Dry run: nothing was changed. To migrate, add `--write --backup FILE`.",
                (_, { Count: 0 }) => "Nothing was changed.",
                _ =>
                    $"The changes were verified. To undo them, run `context-engine migrate --rollback {DisplayText.Safe(backupFile)} --write`.",
            }
        );
        return Status(migrator.Tallies.Values);
    }

    public int RollBack(string backupFile, string? manifests, bool writes)
    {
        var path = terminal.Resolve(backupFile);
        if (!File.Exists(path))
            throw new UsageException($"{backupFile} does not exist.", "Pass the file that `migrate --backup` wrote.");
        if (new FileInfo(path).Length == 0)
            throw new UsageException($"{backupFile} is empty, so it has no change to roll back.");
        using var file = File.OpenRead(path);
        using var backup = Open(file, backupFile);
        using var stores = RecordStores.Open(ProfileFor(backup.Header, manifests));
        foreach (var client in backup.Clients)
        {
            var (was, now) = (backup.Header.Stores.GetValueOrDefault(client), stores.Names.GetValueOrDefault(client));
            if (was != now || now is null)
                throw new UsageException(
                    $"{backupFile} was made for {was}, but the profile has {now ?? "no such store"}.",
                    "Choose the profile with --profile and -m. If the store has moved, correct `stores` in the backup's first line."
                );
        }
        Rollback? rollback = null;
        if (!scan(throttle => (rollback = new(stores, throttle, isDryRun: !writes)).RunAsync(backup)))
            return ExitStatus.Failed;
        Print(rollback!.Tally, writes ? "undone" : "to undo", "", null);
        if (!writes)
            terminal.Out.WriteLine("Dry run: nothing was changed. To roll back, add `--write`.");
        return Status([rollback.Tally]);
    }

    private BackupWriter CreateBackup(string path, BackupHeader header)
    {
        try
        {
            return new(path, header);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var cause = exception switch
            {
                _ when !Directory.Exists(Path.GetDirectoryName(path)) => "Its folder does not exist.",
                UnauthorizedAccessException => "Permission was denied.",
                _ => exception.Message,
            };
            throw new UsageException(
                $"The backup {terminal.DisplayPath(path)} cannot be created, so nothing was changed. {cause}",
                "Pass `--backup` a new file in a folder that exists and that you can write to."
            );
        }
    }

    private static BackupReader Open(FileStream file, string shownPath)
    {
        try
        {
            return new(file, shownPath);
        }
        catch (ClientException invalid)
        {
            throw new UsageException(invalid.Message, invalid.Help);
        }
    }

    private ResolvedProfile ProfileFor(BackupHeader header, string? manifests)
    {
        if (manifests is not null)
            return ProfileResolver.Resolve(SetLoader.LoadOne(terminal, manifests), profileName ?? header.Profile);
        var configurations = new ConfigurationCache();
        var configuration = CanonicalPath.IsWithin(header.Folder, terminal.WorkingFolder)
            ? configurations.FindNearest(header.Folder)
            : configurations.FindNearest(terminal.WorkingFolder) ?? configurations.FindNearest(header.Folder);
        return ProfileResolver.Resolve(configuration, header.Folder, profileName ?? header.Profile);
    }

    private int Status(IEnumerable<StepTally> tallies)
    {
        if (!tallies.Any(tally => tally[StepOutcome.LeftAlone] > 0 || tally.SkipReason is not null))
            return ExitStatus.Success;
        terminal.Out.WriteLine(terminal.OutStyle.Yellow("Some records were left alone, and need your attention."));
        return ExitStatus.Failed;
    }

    private void Print(StepTally tally, string verb, string indent, string? instead)
    {
        var counts =
            $"{Phrases.Number(tally[StepOutcome.Changed])} {verb}, {Phrases.Number(tally[StepOutcome.UpToDate])} already done, {Phrases.Number(tally[StepOutcome.LeftAlone])} left alone";
        terminal.Out.WriteLine(indent + (tally.SkipReason is { } skipReason ? $"Skipped. {skipReason}" : instead ?? counts));
        foreach (
            var sample in tally.Samples.OrderBy(sample => sample.Reason is not null).ThenBy(sample => sample.Record, StringComparer.Ordinal)
        )
            terminal.Out.WriteLine($"{indent}  {SampleText.Of(sample)}");
    }
}
