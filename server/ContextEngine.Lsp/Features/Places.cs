using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>A position in a manifest, as the editor features take it.</summary>
internal sealed record Cursor(ManifestSet Set, Manifest Manifest, int Offset);

/// <summary>The conversions that several features share.</summary>
internal static class Places
{
    /// <summary>Null where the document is no manifest.</summary>
    public static Cursor? CursorAt(this RequestContext context, TextDocumentPositionParams request) =>
        context.FileAt(request.TextDocument.Uri) is var (manifest, set)
            ? new(set.Manifests, manifest, manifest.Text.OffsetOf(request.Position))
            : null;

    public static Location LocationOf(this RequestContext context, Manifest manifest, TextSpan span) =>
        new() { Uri = context.UriOf(manifest.Path), Range = manifest.Text.RangeOf(span) };

    /// <summary>A card in Markdown where the client lists that under <paramref name="formats"/>, and else in plain text.</summary>
    public static MarkupContent Markup(this RequestContext context, Card card, string formats) =>
        context.Client.Supports(formats, "markdown")
            ? new() { Kind = MarkupKind.Markdown, Value = MarkdownWriter.Write(card, context.LinkTo) }
            : new() { Kind = MarkupKind.PlainText, Value = PlainTextWriter.Write(card) };

    /// <summary>Only kinds of the protocol's first version, which every client knows.</summary>
    public static SymbolKind KindOf(Key key) =>
        key.Parent is null ? SymbolKind.File
        : key.IsLeaf ? SymbolKind.Field
        : SymbolKind.Namespace;

    private static string LinkTo(this RequestContext context, Key key)
    {
        var (line, column) = key.Manifest.Text.PositionOf(key.NameSpan.Start);
        return $"{context.UriOf(key.Manifest.Path)}#L{line + 1},{column + 1}";
    }
}
