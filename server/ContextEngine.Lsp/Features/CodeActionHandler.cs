using ContextEngine.Editor.Databases;
using ContextEngine.Editor.Fixes;
using ContextEngine.Lsp.Diagnostics;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using AnalysisDiagnostic = ContextEngine.Analysis.Diagnostic;

namespace ContextEngine.Lsp.Features;

/// <summary>Provides quick fixes for the diagnostics in a range, actions for effect comments, and "fix all" for a file's safe fixes.</summary>
internal static class CodeActionHandler
{
    /// <summary>Keeps the menu short when the whole file is selected.</summary>
    private const int MaxDiagnostics = 20;

    private static readonly CodeActionKind FixAll = new("source.fixAll.contextEngine");

    public static void Register(Routes routes)
    {
        routes.Declare(capabilities =>
            capabilities.CodeActionProvider = new CodeActionRegistrationOptions.StaticOptions
            {
                CodeActionKinds = new(CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FixAll),
            }
        );
        routes.Request<Request, object?>(TextDocumentNames.CodeAction, (context, request) =>
            CodeActionReply.Of(context, Answer(context, request))
        );
    }

    private static List<CodeAction>? Answer(RequestContext context, Request request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set))
            return request.Includes(CodeActionKind.QuickFix) == false
                ? null
                : ConfigurationActions.In(context, context.PathOf(request.TextDocument.Uri), request.Range);
        var diagnostics = set.Analyze(context.Cancellation).DiagnosticsOf(manifest);
        var range = manifest.Text.SpanOf(request.Range);
        var actions = new List<CodeAction>();
        if (request.Includes(CodeActionKind.QuickFix) != false)
        {
            actions.AddRange(
                diagnostics
                    .Where(diagnostic => diagnostic.Span.Touches(range))
                    .Take(MaxDiagnostics)
                    .SelectMany(diagnostic => QuickFixes.For(set.Manifests, manifest, diagnostic), (diagnostic, fix) => (diagnostic, fix))
                    .Where(each =>
                        each.fix.Creates is null || (WorkspaceChanges.Allows(context, "create") && CanonicalPath.IsOnDisk(manifest.Path))
                    )
                    .DistinctBy(each => (each.fix.Title, each.fix.Edits?.Edits[0]))
                    .Select(each => ActionOf(context, each.diagnostic, each.fix))
            );
        }
        // Without a diagnostic, undeclared targets are no fault: a key without children may map any names.
        var declaresAs = actions.Count > 0 ? CodeActionKind.QuickFix : CodeActionKind.RefactorRewrite;
        if (
            (request.Includes(declaresAs) ?? (!request.IsAutomatic || actions.Count > 0))
            && DeclareMapTargets.At(set.Sources, manifest, range.Start) is { } declareAll
        )
            actions.Insert(Math.Max(actions.Count - 1, 0), RewriteOf(context, declareAll) with { Kind = declaresAs });
        // The editor shows a lightbulb for any action that it gets unasked, and a lightbulb suggests that something is wrong.
        var offersRewrites = request.Includes(CodeActionKind.RefactorRewrite) ?? (!request.IsAutomatic || actions.Count > 0);
        if (offersRewrites)
            actions.AddRange(EffectActions.At(set.Graph, manifest, range.Start).Select(fix => RewriteOf(context, fix)));
        if (offersRewrites && MapAllColumns.At(set.Sources, manifest, range.Start) is { } mapAll)
            actions.Add(RewriteOf(context, mapAll));
        if (request.Includes(FixAll) == true && QuickFixes.Safe(manifest, diagnostics) is { Edits: [_, ..] } safe)
            actions.Add(
                new()
                {
                    Title = "Apply all safe fixes",
                    Kind = FixAll,
                    Edit = new WorkspaceChanges(context).Edit([safe]).Build(),
                }
            );
        return actions;
    }

    private static CodeAction RewriteOf(RequestContext context, Fix fix) =>
        new()
        {
            Title = fix.Title,
            Kind = CodeActionKind.RefactorRewrite,
            Edit = new WorkspaceChanges(context).Edit([fix.Edits!]).Build(),
        };

    private static CodeAction ActionOf(RequestContext context, AnalysisDiagnostic diagnostic, Fix fix)
    {
        var changes = new WorkspaceChanges(context);
        return new()
        {
            Title = fix.Title,
            Kind = CodeActionKind.QuickFix,
            IsPreferred = fix.IsPreferred,
            Diagnostics = new(DiagnosticJson.ModelOf(diagnostic, context)),
            Edit = (fix.Creates is var (path, content) ? changes.Create(path, content) : changes.Edit([fix.Edits!])).Build(),
        };
    }

    // The diagnostics in the request are ignored: they may be stale, or come from another server.
    internal sealed record Request(TextDocumentIdentifier TextDocument, Range Range, ActionFilter? Context)
    {
        /// <summary>Whether the editor asks because the cursor moved, and not because the user did.</summary>
        public bool IsAutomatic => Context?.TriggerKind == (int)CodeActionTriggerKind.Automatic;

        /// <summary>Whether the client requests this kind of action, or null if it does not filter by kind.</summary>
        public bool? Includes(CodeActionKind kind) =>
            Context?.Only?.Any(asked => $"{kind}.".StartsWith($"{asked}.", StringComparison.Ordinal));
    }

    internal sealed record ActionFilter(string[]? Only, int? TriggerKind);
}
