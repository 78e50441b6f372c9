using ContextEngine.Editor;
using ContextEngine.Editor.Cards;
using ContextEngine.Lsp.Evaluation;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>Lenses run the VS Code extension's commands where the client has them, and else the server's own or none.</summary>
internal static class CodeLensHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.CodeLensProvider = new());
        routes.Request<CodeLensParams, List<Item>?>(TextDocumentNames.CodeLens, Answer);
    }

    private static List<Item>? Answer(RequestContext context, CodeLensParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set)) return null;
        var evaluate = context.Client.IsTrusted && context.Settings.IsOn("codeLens.evaluate");
        var (items, uri) = (new List<Item>(), request.TextDocument.Uri);
        foreach (var lens in Lenses.Of(set.Manifests, manifest, evaluate, context.Settings.IsOn("codeLens.references")))
        {
            var range = manifest.Text.RangeOf(lens.Key.NameSpan);
            if (lens.Evaluates)
            {
                var command = context.Client.HasCommands ? "contextEngine.evaluateKey" : EvaluateCommands.Evaluate;
                items.Add(new(range, new("Evaluate", command, [new Target(uri, lens.Key.Path)])));
            }
            if (lens.Uses.Count == 0) continue;
            var title = DisplayText.Count(lens.Uses.Count, "reference");
            items.Add(new(range, context.Client.HasCommands
                ? new(title, "contextEngine.showReferences", [uri, range.Start, lens.Uses.Select(use => context.LocationOf(use.In, use.Span))])
                : new(title, "", null)));
        }
        return items;
    }

    // OmniSharp's command takes its arguments as ready JSON, which would re-encode the URIs in them.
    private sealed record Item(Range Range, Call Command);

    private sealed record Call(string Title, string Command, object[]? Arguments);

    private sealed record Target(DocumentUri Uri, string Key);
}
