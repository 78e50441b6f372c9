using System.Globalization;
using ContextEngine.Editor.Completion;
using ContextEngine.Editor.Sources;
using ContextEngine.Manifests.Text;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class CompletionHandler
{
    private const string Items = "textDocument.completion.completionItem";

    private static readonly Command SuggestAgain = new() { Title = "Suggest", Name = "editor.action.triggerSuggest" };

    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.CompletionProvider = new() { TriggerCharacters = new("{", "<", ".", "/") });
        routes.Request<CompletionParams, CompletionList?>(TextDocumentNames.Completion, Answer);
    }

    private static CompletionList? Answer(RequestContext context, CompletionParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set))
            return InConfiguration(context, request);
        var (items, isIncomplete) = Completions.At(
            set.Manifests,
            manifest,
            manifest.Text.OffsetOf(request.Position),
            set.Configuration?.Stores,
            set.Configuration?.ConnectionNames,
            set.Sources
        );
        var takesSnippets = context.Client.Supports($"{Items}.snippetSupport");
        return new(
            items.Select((item, rank) => ItemOf(context, manifest.Text, item, rank, takesSnippets ? item.Snippet : null)),
            isIncomplete
        );
    }

    private static CompletionList? InConfiguration(RequestContext context, CompletionParams request)
    {
        var path = context.PathOf(request.TextDocument.Uri);
        if (Array.Find(context.Snapshot.Configurations, known => known.Path == path) is not { Text: var text } configuration)
            return null;
        var sets = context.Snapshot.Sets.Where(set => set.Configuration == configuration).Select(set => set.Manifests);
        var (items, isIncomplete) = InputSuggestions.At(text, text.OffsetOf(request.Position), sets);
        return new(items.Select((item, rank) => ItemOf(context, text, item, rank, null)), isIncomplete);
    }

    public static CompletionItem ItemOf(RequestContext context, SourceText text, Suggestion suggestion, int rank, string? snippet) =>
        new()
        {
            Label = suggestion.Label,
            Kind = KindOf(suggestion.Kind),
            Detail = suggestion.Detail,
            LabelDetails =
                suggestion.Detail is { } detail && context.Client.Supports($"{Items}.labelDetailsSupport")
                    ? new() { Description = detail }
                    : null,
            Documentation = suggestion.Documentation is { } card ? new(context.Markup(card, $"{Items}.documentationFormat")) : null,
            SortText = rank.ToString("D3", CultureInfo.InvariantCulture),
            TextEdit = new TextEdit { Range = text.RangeOf(suggestion.Span), NewText = snippet ?? suggestion.Text },
            InsertTextFormat = snippet is null ? InsertTextFormat.PlainText : InsertTextFormat.Snippet,
            InsertTextMode = snippet is null ? InsertTextMode.AsIs : InsertTextMode.AdjustIndentation,
            Tags = suggestion.IsDeprecated ? new(CompletionItemTag.Deprecated) : null,
            Command = suggestion.Retriggers && context.Client.HasCommands ? SuggestAgain : null,
        };

    private static CompletionItemKind KindOf(SuggestionKind kind) =>
        kind switch
        {
            SuggestionKind.File => CompletionItemKind.File,
            SuggestionKind.Branch => CompletionItemKind.Module,
            SuggestionKind.Leaf => CompletionItemKind.Field,
            SuggestionKind.Block => CompletionItemKind.Keyword,
            SuggestionKind.Property => CompletionItemKind.Property,
            SuggestionKind.Client => CompletionItemKind.Class,
            SuggestionKind.Snippet => CompletionItemKind.Snippet,
            _ => CompletionItemKind.Value,
        };
}
