using ContextEngine.Analysis;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Fixes;
using ContextEngine.Editor.KeyUses;
using ContextEngine.Lsp.Diagnostics;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using AnalysisDiagnostic = ContextEngine.Analysis.Diagnostic;

namespace ContextEngine.Lsp.Features;

/// <summary>Answers requests at a key use in a file that is not a manifest. Anywhere else in such a file, the answer is null.</summary>
internal static class KeyUseHandler
{
    private const int MaxDiagnostics = 20;

    public static void Register(Routes routes)
    {
        routes.Fallback<HoverParams>(TextDocumentNames.Hover, Hover);
        routes.Fallback<DefinitionParams>(TextDocumentNames.Definition, Definition);
        routes.Fallback<CompletionParams>(TextDocumentNames.Completion, Complete);
        routes.Fallback<CodeActionHandler.Request>(TextDocumentNames.CodeAction, (context, request) =>
            CodeActionReply.Of(context, Fixes(context, request))
        );
    }

    private static Hover? Hover(RequestContext context, HoverParams request) =>
        context.SegmentAt(request.TextDocument.Uri, request.Position) is { } segment
            ? new()
            {
                Range = segment.In.File.Text.RangeOf(segment.Span),
                Contents = new(
                    context.Markup(
                        KeyCard.Of(segment.Key, context.KeyUses.WorkspaceSetOf(segment.Set).Graph),
                        "textDocument.hover.contentFormat"
                    )
                ),
            }
            : null;

    private static object[]? Definition(RequestContext context, DefinitionParams request)
    {
        if (context.SegmentAt(request.TextDocument.Uri, request.Position) is not { Key: var key } segment)
            return null;
        var (origin, target) = (segment.In.File.Text.RangeOf(segment.Span), key.Manifest);
        return DefinitionHandler.Link(context, origin, target.Path, target.Text.RangeOf(key.Entry.Span), target.Text.RangeOf(key.NameSpan));
    }

    private static CompletionList? Complete(RequestContext context, CompletionParams request) =>
        context.KeyUsesAt(request.TextDocument.Uri) is { File.Text: var text } linked
        && UseCompletions.At(linked, text.OffsetOf(request.Position)) is { Items: [_, ..] } found
            ? new(
                found.Items.Select((item, rank) => CompletionHandler.ItemOf(context, text, item, rank, snippet: null)),
                found.IsIncomplete
            )
            : null;

    private static List<CodeAction>? Fixes(RequestContext context, CodeActionHandler.Request request)
    {
        if (request.Includes(CodeActionKind.QuickFix) == false || context.KeyUsesAt(request.TextDocument.Uri) is not { } linked)
            return null;
        var range = linked.File.Text.SpanOf(request.Range);
        return
        [
            .. KeyUseCheck
                .Of(linked)
                .Where(diagnostic => diagnostic.Span.Touches(range))
                .Take(MaxDiagnostics)
                .SelectMany(diagnostic => diagnostic.Fixes.Select(fix => ActionOf(context, linked, diagnostic, fix)))
                .OfType<CodeAction>(),
        ];
    }

    private static CodeAction? ActionOf(RequestContext context, LinkedFile linked, AnalysisDiagnostic diagnostic, QuickFix fix)
    {
        var changes = new WorkspaceChanges(context);
        return fix switch
        {
            QuickFix.Replace replace => Action(
                replace.Title,
                changes.Edit(linked.File.Path, linked.File.Text, [new(replace.Span, replace.NewText)])
            ),
            QuickFix.CreateKey create when CreateKeyFix.Of(linked.Find(new(create.Path, 0)).Set, create) is { } created => Action(
                created.Title,
                changes.Edit([created.Edits!])
            ),
            _ => null,
        };

        CodeAction Action(string title, WorkspaceChanges edits) =>
            new()
            {
                Title = title,
                Kind = CodeActionKind.QuickFix,
                IsPreferred = fix is QuickFix.Replace,
                Diagnostics = new(DiagnosticJson.ModelOf(diagnostic, context)),
                Edit = edits.Build(),
            };
    }
}
