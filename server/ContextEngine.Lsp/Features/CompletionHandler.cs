using System.Globalization;
using ContextEngine.Editor.Completion;
using ContextEngine.Editor.Sources;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using SyntaxTree = ContextEngine.Manifests.Syntax.SyntaxTree;

namespace ContextEngine.Lsp.Features;

internal static class CompletionHandler
{
    private const string Items = "textDocument.completion.completionItem";

    /// <summary>Other YAML is parsed only for this request, so a large file is skipped.</summary>
    private const int MaxNewFileLength = 64 * 1024;

    private static readonly Command SuggestAgain = new() { Title = "Suggest", Name = "editor.action.triggerSuggest" };

    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.CompletionProvider = new() { TriggerCharacters = new("{", "<", ".", "/") });
        routes.Request<CompletionParams, CompletionList?>(TextDocumentNames.Completion, Answer);
    }

    private static CompletionList? Answer(RequestContext context, CompletionParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set))
            return InConfiguration(context, request) ?? InNewFile(context, request);
        var suggestions = Completions.At(
            set.Manifests,
            manifest,
            manifest.Text.OffsetOf(request.Position),
            set.Configuration?.Stores,
            set.Configuration?.ConnectionNames,
            set.Sources
        );
        return ListOf(context, manifest.Text, suggestions);
    }

    private static CompletionList? InNewFile(RequestContext context, CompletionParams request)
    {
        var path = context.PathOf(request.TextDocument.Uri);
        var isYaml = !CanonicalPath.IsOnDisk(path) || (FolderListing.IsYaml(Path.GetFileName(path)) && !FolderListing.IsTestFile(path));
        if (!isYaml || context.Snapshot.Buffers.GetValueOrDefault(path)?.Text is not { Length: <= MaxNewFileLength } text)
            return null;
        var file = ManifestCompiler.Compile(path, SyntaxTree.Parse(text));
        var neighbors = context.Snapshot.SetsByFolder.GetValueOrDefault(FolderTree.FolderOf(path))?[0].Manifests;
        return
            !ManifestDetector.IsOfAnotherTool(file) && NewFileCompletions.At(file, text.OffsetOf(request.Position), neighbors) is { } blocks
            ? ListOf(context, text, blocks)
            : null;
    }

    private static CompletionList ListOf(RequestContext context, SourceText text, Suggestions suggestions)
    {
        var takesSnippets = context.Client.Supports($"{Items}.snippetSupport");
        return new(
            suggestions.Items.Select((item, rank) => ItemOf(context, text, item, rank, takesSnippets ? item.Snippet : null)),
            suggestions.IsIncomplete
        );
    }

    private static CompletionList? InConfiguration(RequestContext context, CompletionParams request)
    {
        var path = context.PathOf(request.TextDocument.Uri);
        if (context.Snapshot.ConfigurationAt(path) is not { Text: var text } configuration)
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
