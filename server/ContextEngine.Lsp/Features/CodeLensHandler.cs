using ContextEngine.Editor.CodeLens;
using ContextEngine.Lsp.Evaluation;
using ContextEngine.Manifests.Text;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>Provides code lenses. They run the VS Code extension's commands if the client has them, and otherwise the server's or none.</summary>
internal static class CodeLensHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.CodeLensProvider = new() { ResolveProvider = true });
        routes.Request<CodeLensParams, List<Item>?>(TextDocumentNames.CodeLens, Answer);
        routes.Request<Item, Item>(TextDocumentNames.CodeLensResolve, Resolve);
    }

    private static List<Item>? Answer(RequestContext context, CodeLensParams request)
    {
        if (context.FileAt(request.TextDocument.Uri) is not var (manifest, set))
            return null;
        var evaluate = context.Client.IsTrusted && context.Settings.IsOn("codeLens.evaluate");
        var items = new List<Item>();
        var references = context.Settings.IsOn("codeLens.references");
        var uses = references ? context.KeyUses.SegmentsIn(set.Manifests, manifest) : [];
        foreach (var lens in Lenses.Of(set.Manifests, manifest, evaluate, references, uses))
        {
            var range = manifest.Text.RangeOf(lens.Key.NameSpan);
            var target = new Target(request.TextDocument.Uri, lens.Key.Path);
            if (lens.Evaluates)
            {
                var command = context.Client.HasCommands ? "contextEngine.evaluateKey" : EvaluateCommands.Evaluate;
                items.Add(new(range, new("Evaluate", command, [target])));
            }
            // Reference locations can be much larger than the file, so they are sent only when a visible lens is resolved.
            if (lens.ReferenceCount > 0)
                items.Add(context.Client.HasCommands ? new(range, null, target) : new(range, new(TitleOf(lens.ReferenceCount), "", null)));
        }
        return items;
    }

    private static Item Resolve(RequestContext context, Item lens)
    {
        if (lens.Data is not var (uri, path))
            return lens;
        var locations =
            context.FileAt(uri) is var (manifest, set) && manifest.Find(path).Key is { } key
                ? ReferencesHandler.To(context, context.KeyUses, set.Manifests, key, withDeclaration: false)
                : [];
        return new(lens.Range, new(TitleOf(locations.Count), "contextEngine.showReferences", [uri, lens.Range.Start, locations]));
    }

    private static string TitleOf(int uses) => Phrases.Count(uses, "reference");

    // OmniSharp's Command model takes its arguments as serialized JSON, which would re-encode the URIs in them.
    private sealed record Item(Range Range, Call? Command, Target? Data = null);

    private sealed record Call(string Title, string Command, object[]? Arguments);

    private sealed record Target(DocumentUri Uri, string Key);
}
