using System.CommandLine;
using ContextEngine.Cli.Shell;
using ContextEngine.Cli.StoredData;
using ContextEngine.Manifests.Language;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Cli.Commands;

internal static class AuditCommand
{
    public static Command Create(Terminal terminal)
    {
        var key = new Argument<string?>("KEY")
        {
            Description = "The key's full path. Default: every stored key.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var sample = CountOption.Create("--sample", "Read only this many records of each store key.");
        var format = Options.Format("text", "json");
        var command = new Command("audit", "Check the stored KVS and File records against the manifests. It only reads.")
        {
            key,
            sample,
            format,
        };
        var flags = new ScanFlags(command);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(key);
            var set = SetLoader.LoadOne(terminal, flags.Manifests(parsed), path);
            if (!SetCompleteness.Check(set.Manifests, terminal, terminal.Fail))
                return ExitStatus.UsageError;
            var scope = path is null ? null : DeclaredKey.Find(terminal, set.Manifests, path);
            var profile = ProfileResolver.Resolve(set, flags.Profile(parsed, terminal));
            using var stores = RecordStores.Open(profile);
            Auditor? audit = null;
            if (
                !flags.Run(parsed, terminal, throttle =>
                    (audit = new(new(set.Manifests, set.AnalysisOptions.Inputs), scope, stores, throttle)).RunAsync(parsed.GetValue(sample))
                )
            )
                return ExitStatus.UsageError;
            if (scope is not null && audit!.Scanned.Count == 0)
                throw new UsageException(
                    $"`{scope.Path}` has no records that outlive a request.",
                    "Pass a key with a `KVS` or `File` store."
                );
            if (!Directory.Exists(profile.FileRoot) && audit!.Scanned.Exists(each => each.StoreKey.Client == ClientKind.File))
                terminal.Warn(
                    $"The File client's folder {terminal.DisplayPath(profile.FileRoot)} does not exist.",
                    "Correct the profile's `fileRoot`."
                );
            if (parsed.GetValue(format) == "json")
                AuditReport.PrintJson(audit!, terminal);
            else
                AuditReport.Print(audit!, terminal);
            return audit!.Violations.Any() ? ExitStatus.Failed : ExitStatus.Success;
        });
        return command;
    }
}
