using ContextEngine.Analysis;
using ContextEngine.Lsp.Diagnostics;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>Provides the quick fixes for the diagnostics in <c>context-engine.json</c>.</summary>
internal static class ConfigurationActions
{
    /// <summary>Returns null if the file is not a configuration.</summary>
    public static List<CodeAction>? In(RequestContext context, string path, Range range)
    {
        if (context.Snapshot.ConfigurationAt(path) is not { Text: var text })
            return null;
        var span = text.SpanOf(range);
        return
        [
            .. from diagnostic in context.Snapshot.DiagnosticsOfOtherFiles(context.Cancellation).GetValueOrDefault(path, [])
            where diagnostic.Span.Touches(span)
            from fix in diagnostic.Fixes.OfType<QuickFix.Replace>()
            select new CodeAction
            {
                Title = fix.Title,
                Kind = CodeActionKind.QuickFix,
                IsPreferred = true,
                Diagnostics = new(DiagnosticJson.ModelOf(diagnostic, context)),
                Edit = new WorkspaceChanges(context).Edit(path, text, [new(fix.Span, fix.NewText)]).Build(),
            },
        ];
    }
}
