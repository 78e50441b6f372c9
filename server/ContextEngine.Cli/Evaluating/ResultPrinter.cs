using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Evaluating;

/// <summary>Prints the result of an operation, as one line of JSON or as text.</summary>
internal sealed class ResultPrinter(Terminal terminal, WorkspaceSet set)
{
    public bool IsJson { get; init; }

    public bool ShowsTrace { get; init; }

    public bool RevealsSecrets { get; init; }

    public void Print(EvaluationResult result)
    {
        if (IsJson)
            terminal.Out.WriteJson(
                writer => EvaluationJson.Write(writer, result, path => (terminal.DisplayPath(path), null)),
                indented: false
            );
        else
            PrintText(result);
        terminal.Out.Flush();
    }

    private void PrintText(EvaluationResult result)
    {
        if (ShowsTrace && result.Trace.Count > 0)
            new TraceTree(terminal.Out, terminal.OutStyle).Print(result.Trace);
        terminal.Out.Flush();
        foreach (var step in ShowsTrace ? [] : result.Trace)
        {
            if (step.Action == TraceActions.Warning)
                terminal.Warn($"{step.Key}: {step.Message}");
        }

        if (result.Error is { Exception: { } exception })
            PrintError(exception);
        else if (result.Error is { } error)
            terminal.Fail(error.Reason, error.Help);
        else
            terminal.Out.WriteLine(result.Value is null ? terminal.OutStyle.Dim("(miss)") : ValueDisplay.Indented(result.Value));
    }

    private void PrintError(StateException exception)
    {
        var style = terminal.ErrorStyle;
        var kind = exception.Cause is null ? $"{exception.Kind}" : $"{exception.Kind}: {exception.Cause}";
        terminal.Error.WriteLine($"{style.Red($"error[{kind}]")}{style.Bold($": {DisplayText.Safe(exception.Reason)}")}");

        var snippet = new Snippet(terminal.Error, style, exception.Location?.Line ?? 1);
        if (exception.Location is { } at && set.ManifestAt(at.File) is { } manifest)
        {
            TextSpan span = new(
                manifest.Text.OffsetOf(new(at.Line - 1, at.Column - 1)),
                manifest.Text.OffsetOf(new(at.EndLine - 1, at.EndColumn - 1))
            );
            snippet.Location("-->", terminal.DisplayPath(at.File), manifest, span);
            // An empty span at offset 0 refers to the whole file, so there is no line to quote.
            if (span.End > 0)
            {
                snippet.Gap();
                snippet.Line(manifest, span, '^', style.Red, reveal: RevealsSecrets);
            }
        }
        snippet.Note(exception.Chain.Count > 1 ? "chain" : "key", string.Join(" → ", exception.Chain));
        if (HelpFor(exception) is { } help)
            snippet.Note("help", help);
    }

    /// <summary>The help for an error. The engine reads only the key's own file, so suggestions from the whole set are added here.</summary>
    private string? HelpFor(StateException exception) =>
        exception.Kind == StateErrorKind.KeyNotFound || exception.Cause == StateErrorCause.FileNotFound
            ? DeclaredKey.Suggest(set.Manifests, exception.Key) ?? exception.Help
            : exception.Help;
}
