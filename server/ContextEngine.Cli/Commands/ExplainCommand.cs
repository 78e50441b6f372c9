using System.CommandLine;
using ContextEngine.Analysis.Graph;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        var key = new Argument<string>("KEY") { Description = "The key's full path, such as shop.user.name." };
        var manifests = Options.Manifests();
        var format = Options.Format("text", "markdown");
        var command = new Command("explain", "Show a key's type, store and source, without connecting to anything.")
        {
            key,
            manifests,
            format,
        };
        command.SetAction(parsed =>
            Run(terminal, parsed.GetRequiredValue(key), parsed.GetValue(manifests), parsed.GetRequiredValue(format))
        );
        return command;
    }

    private static int Run(Terminal terminal, string path, string? manifests, string format)
    {
        var set = SetLoader.LoadOne(terminal, manifests, path).Manifests;
        var key = DeclaredKey.Find(terminal, set, path);
        if (key.Manifest.HasSyntaxErrors)
            terminal.Warn(
                $"{terminal.DisplayPath(key.Manifest.Path)} has syntax errors, so none of its keys can be evaluated.",
                "Run `context-engine check`."
            );

        var card = KeyCard
            .Of(key, DependencyGraph.Of(set))
            .AddSection(new Card().AddParagraph($"Declared at {terminal.DisplayPath(key.Manifest.Path)}:{LineOf(key)}"));
        terminal.Out.WriteLine(
            format == "markdown"
                ? MarkdownWriter.Write(card, linked => $"{UrlOf(terminal.DisplayPath(linked.Manifest.Path))}#L{LineOf(linked)}")
                : PlainTextWriter.Write(card, run => ApplyStyle(terminal.OutStyle, run))
        );
        return ExitStatus.Success;
    }

    private static string ApplyStyle(Style style, TextRun run) =>
        run switch
        {
            { Link: not null } => style.Cyan(run.Text),
            { Style: TextRunStyle.Strong } => style.Bold(run.Text),
            { Style: TextRunStyle.Code } => style.Green(run.Text),
            _ => run.Text,
        };

    private static string UrlOf(string shownPath) => string.Join('/', shownPath.Split('/').Select(Uri.EscapeDataString));

    private static int LineOf(Key key) => key.Manifest.Text.LineOf(key.NameSpan.Start) + 1;
}
