using System.CommandLine;
using System.Text;
using ContextEngine.Cli.Shell;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var manifests = Options.Manifests();
        manifests.Description = "Write the configuration next to this set. Default: in the working folder, for all sets under it.";
        var print = Options.Flag("--print", "Print the configuration instead of writing it.");
        var command = new Command("init", $"Write a {Configuration.FileName} that lists what the manifests need.") { manifests, print };
        command.SetAction(parsed =>
        {
            var setPath = parsed.GetValue(manifests);
            var isPrinted = parsed.GetValue(print);
            if (!isPrinted && setPath is null)
                ThrowIfExists(terminal, Path.Join(terminal.WorkingFolder, Configuration.FileName));
            var sets = setPath is null
                ? SetLoader.LoadAll(terminal, ["."]).ConvertAll(selection => selection.Set)
                : [SetLoader.LoadOne(terminal, setPath)];
            var (path, text) = setPath is null
                ? ConfigurationTemplate.For(terminal.WorkingFolder, sets)
                : ConfigurationTemplate.For(sets[0], codeRoot: terminal.Resolve("."));
            if (isPrinted)
                terminal.Out.Write(text);
            else
                Write(terminal, path, text, sets);
            return ExitStatus.Success;
        });
        return command;
    }

    private static void Write(Terminal terminal, string path, string text, List<WorkspaceSet> sets)
    {
        ThrowIfExists(terminal, path);
        using (var file = new FileStream(path, FileMode.CreateNew))
            file.Write(Encoding.UTF8.GetBytes(text));
        terminal.Out.WriteLine($"Wrote {terminal.DisplayPath(path)}. Fill in its values, then try `context-engine eval KEY`.");
        if (
            sets.Find(set => set.Configuration is { } above && CanonicalPath.IsWithin(path, above.Folder)) is
            { Configuration.Path: var hidden }
        )
            terminal.Warn($"The new file is closer to the manifests than {terminal.DisplayPath(hidden)}, so it overrides that file.");
    }

    private static void ThrowIfExists(Terminal terminal, string path)
    {
        if (Path.Exists(path))
            throw new UsageException(
                $"{terminal.DisplayPath(path)} already exists, so it was not changed.",
                "Run `init --print` to see the generated configuration."
            );
    }
}
