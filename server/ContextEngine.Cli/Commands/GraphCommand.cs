using System.CommandLine;
using ContextEngine.Analysis.Graph;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Graphs;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Cli.Commands;

internal static class GraphCommand
{
    public static Command Create(Terminal terminal)
    {
        var key = new Argument<string?>("KEY")
        {
            Description = "Draw only this key, its dependencies and its dependents. A file name draws that file. Default: the whole set.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var manifests = Options.Manifests();
        var format = Options.Format("mermaid", "dot", "json");
        var maxKeys = CountOption.Create("--max-keys", "Draw at most this many keys, nearest to KEY first.");
        var command = new Command("graph", "Print the dependency graph of the keys.") { key, manifests, format, maxKeys };
        command.SetAction(parsed =>
            Run(terminal, parsed.GetValue(manifests), parsed.GetValue(key), parsed.GetRequiredValue(format), parsed.GetValue(maxKeys))
        );
        return command;
    }

    private static int Run(Terminal terminal, string? manifests, string? path, string format, int? maxKeys)
    {
        var set = SetLoader.LoadOne(terminal, manifests, path);
        SetCompleteness.Check(set.Manifests, terminal, terminal.Warn);
        var key = path is null ? null : DeclaredKey.Find(terminal, set.Manifests, path);
        var graph = set.Analyze().Graph;
        var whole = key switch
        {
            null => Diagram.OfSet(graph),
            { Parent: null, IsLeaf: false } => Diagram.OfFile(graph, key.Manifest),
            _ => Diagram.OfKey(graph, key),
        };
        var shown = maxKeys is { } limit ? whole.Around(key, Math.Min(limit, Manifests.Limits.MaxNodes)) : whole;

        if (format == "json")
            JsonGraph.Write(shown, whole.Keys.Length, terminal.DisplayPath, terminal.Out);
        else if (format == "dot")
            DotGraph.Write(shown, terminal.Out);
        else
            WriteMermaid(terminal, shown);
        if (shown.Keys.Length < whole.Keys.Length)
            terminal.Warn($"The graph shows {shown.Keys.Length} of {Phrases.Count(whole.Keys.Length, "key")}.");
        return ExitStatus.Success;
    }

    private static void WriteMermaid(Terminal terminal, Diagram diagram)
    {
        var text = MermaidGraph.Of(diagram);
        terminal.Out.Write(text);
        if (!MermaidGraph.IsDrawable(diagram, text))
            terminal.Warn("The graph exceeds Mermaid's default size limit.", "Name a key, pass `--max-keys 100`, or use `--format dot`.");
    }
}
