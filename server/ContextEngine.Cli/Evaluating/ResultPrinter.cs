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

    public bool Reveals { get; init; }

    public void Print(EvaluationResult result)
    {
        if (IsJson)
            terminal.Out.WriteJson(writer => EvaluationJson.Write(writer, result, path => (terminal.Shown(path), null)), indented: false);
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

        if (result.Error is { Failure: { } failure })
            PrintFailure(failure);
        else if (result.Error is { } refusal)
            terminal.Fail(refusal.Reason, refusal.Help);
        else
            terminal.Out.WriteLine(result.Value is null ? terminal.OutStyle.Dim("(miss)") : ValueDisplay.Indented(result.Value));
    }

    private void PrintFailure(StateException failure)
    {
        var style = terminal.ErrorStyle;
        var kind = failure.Cause is null ? $"{failure.Kind}" : $"{failure.Kind}: {failure.Cause}";
        terminal.Error.WriteLine($"{style.Red($"error[{kind}]")}{style.Bold($": {DisplayText.Safe(failure.Reason)}")}");

        var snippet = new Snippet(terminal.Error, style, failure.Location?.Line ?? 1);
        if (failure.Location is { } at && set.ManifestAt(at.File) is { } manifest)
        {
            TextSpan span = new(
                manifest.Text.OffsetOf(new(at.Line - 1, at.Column - 1)),
                manifest.Text.OffsetOf(new(at.EndLine - 1, at.EndColumn - 1))
            );
            snippet.Place("-->", terminal.Shown(at.File), manifest, span);
            // An empty span at offset 0 refers to the whole file, so there is no line to quote.
            if (span.End > 0)
            {
                snippet.Gap();
                snippet.Line(manifest, span, '^', style.Red, reveal: Reveals);
            }
        }
        snippet.Note(failure.Chain.Count > 1 ? "chain" : "key", string.Join(" → ", failure.Chain));
        if (HelpFor(failure) is { } help)
            snippet.Note("help", help);
    }

    /// <summary>The help for an error. The engine reads only the key's own file, so suggestions from the whole set are added here.</summary>
    private string? HelpFor(StateException failure) =>
        failure.Kind == StateErrorKind.KeyNotFound || failure.Cause == StateErrorCause.FileNotFound
            ? DeclaredKey.Suggest(set.Manifests, failure.Key) ?? failure.Help
            : failure.Help;
}
