using System.CommandLine;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Analysis.Graph;
using ContextEngine.Cli.Code;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Generators.Contracts;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Commands;

internal static class ImpactCommand
{
    public static Command Create(Terminal terminal)
    {
        var targets = new Argument<string[]>("KEY|FILE")
        {
            Description = "The keys (by full path) or manifest files that change. All must be in one set.",
            Arity = ArgumentArity.OneOrMore,
        };
        var manifests = Options.Manifests();
        var format = Options.Format("text", "json");
        var command = new Command("impact", "List the keys that depend on the given keys or files, nearest first, and their uses in code.")
        {
            targets,
            manifests,
            format,
        };
        command.SetAction(parsed =>
        {
            var arguments = parsed.GetRequiredValue(targets);
            var file = Array.Find(arguments, argument => IsFile(terminal, argument));
            var set = SetLoader.LoadOne(
                terminal,
                parsed.GetValue(manifests) ?? file,
                Array.Find(arguments, argument => !IsFile(terminal, argument))
            );
            if (!SetCompleteness.Check(set.Manifests, terminal, terminal.Fail))
                return ExitStatus.Failed;
            var changed = Array.ConvertAll(arguments, argument => KeyOf(terminal, set, argument));
            var affected = Impact.Of(set.Manifests, changed);
            var uses = CodeUses.Of(
                terminal,
                set,
                changed.SelectMany(key => key.SelfAndDescendants).Concat(affected.Select(each => each.Key))
            );
            if (parsed.GetValue(format) == "json")
                PrintJson(terminal, affected, uses);
            else
                PrintText(terminal, affected, uses);
            return ExitStatus.Success;
        });
        return command;
    }

    private static bool IsFile(Terminal terminal, string argument) =>
        FolderListing.IsYaml(Path.GetFileName(argument)) && File.Exists(terminal.Resolve(argument));

    private static Key KeyOf(Terminal terminal, WorkspaceSet set, string argument)
    {
        if (IsFile(terminal, argument))
        {
            return set.ManifestAt(terminal.Resolve(argument))?.Root
                ?? throw new UsageException(
                    $"{argument} is not in the set at {terminal.DisplayPath(set.Path)}.",
                    "Pass files of one set at a time."
                );
        }
        // A bare file name is looked up in the set, wherever the set's folder is.
        return set.Manifests.Find(argument).Key is null && FolderListing.IsYaml(Path.GetFileName(argument))
            ? Array.Find(set.Manifests.Manifests, manifest => manifest.FileName == argument)?.Root
                ?? throw new UsageException($"{argument} does not exist.", "For a file that was deleted, use `check --changed-since`.")
            : DeclaredKey.Find(terminal, set.Manifests, argument);
    }

    private static void PrintText(Terminal terminal, List<AffectedKey> affected, List<CodeLine>? uses)
    {
        if (affected.Count == 0)
            terminal.Error.WriteLine("No other key depends on that.");
        else
            terminal.WriteColumns(
                affected.Select(each => (each.Key.Path, $"{(each.Through.Parent == each.Key ? "contains" : "needs")} {each.Through.Path}"))
            );
        if (uses is not [_, ..])
            return;
        terminal.Out.WriteLine();
        terminal.WriteColumns(uses.Select(use => (use.Position, $"uses {use.Key}")));
    }

    private static void PrintJson(Terminal terminal, List<AffectedKey> affected, List<CodeLine>? uses) =>
        terminal.Out.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteObjects("keys", affected, each =>
            {
                json.WriteString("key", each.Key.Path);
                json.WriteString("file", terminal.DisplayPath(each.Key.Manifest.Path));
                json.WriteNumber("line", each.Key.Manifest.Text.LineOf(each.Key.NameSpan.Start) + 1);
                json.WriteNumber("distance", each.Distance);
                json.WriteString("through", each.Through.Path);
            });
            if (uses is not null)
                DiffReport.WriteUses(json, uses);
            json.WriteEndObject();
        });
}
