using ContextEngine.Analysis.KeyUses;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Rename;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

/// <summary>A position in a manifest, in the form that the editor features use.</summary>
internal sealed record Cursor(ManifestSet Set, Manifest Manifest, int Offset);

/// <summary>Conversions between editor types and protocol types that several handlers share.</summary>
internal static class ProtocolConversions
{
    /// <summary>The request's position, or null if the document is not a manifest.</summary>
    public static Cursor? CursorAt(this RequestContext context, TextDocumentPositionParams request) =>
        context.FileAt(request.TextDocument.Uri) is var (manifest, set)
            ? new(set.Manifests, manifest, manifest.Text.OffsetOf(request.Position))
            : null;

    /// <summary>The key uses of a document, or null if it has none.</summary>
    public static LinkedFile? KeyUsesAt(this RequestContext context, DocumentUri uri) => context.KeyUses.FileAt(context.PathOf(uri));

    public static UseSegment? SegmentAt(this RequestContext context, DocumentUri uri, Position position) =>
        context.KeyUsesAt(uri) is { } linked ? linked.SegmentAt(linked.File.Text.OffsetOf(position)) : null;

    /// <summary>The key whose name is at a position, in a manifest or in a key use, and the range of that name.</summary>
    public static (ManifestSet Set, Key Key, Range Range)? KeyAt(this RequestContext context, DocumentUri uri, Position position)
    {
        if (context.FileAt(uri) is var (manifest, set))
        {
            return Renames.Prepare(set.Manifests, manifest, manifest.Text.OffsetOf(position)) is { } mention
                ? (set.Manifests, mention.Key, manifest.Text.RangeOf(mention.NameSpan))
                : null;
        }
        return context.SegmentAt(uri, position) is { } segment
            ? (segment.Set, segment.Key, segment.In.File.Text.RangeOf(segment.Span))
            : null;
    }

    public static Location LocationOf(this RequestContext context, Manifest manifest, TextSpan span) =>
        new() { Uri = context.UriOf(manifest.Path), Range = manifest.Text.RangeOf(span) };

    /// <summary>Renders a card as Markdown if the client capability <paramref name="formats"/> allows it, and otherwise as plain text.</summary>
    public static MarkupContent Markup(this RequestContext context, Card card, string formats) =>
        context.Client.Supports(formats, "markdown")
            ? new() { Kind = MarkupKind.Markdown, Value = MarkdownWriter.Write(card, context.LinkTo) }
            : new() { Kind = MarkupKind.PlainText, Value = PlainTextWriter.Write(card) };

    /// <summary>The symbol kind for a key. Only kinds from the first LSP version are used, which every client supports.</summary>
    public static SymbolKind KindOf(Key key) =>
        key switch
        {
            { Parent: null } => SymbolKind.File,
            { IsLeaf: true } => SymbolKind.Field,
            _ => SymbolKind.Namespace,
        };

    private static string LinkTo(this RequestContext context, Key key)
    {
        var (line, column) = key.Manifest.Text.PositionOf(key.NameSpan.Start);
        return $"{context.UriOf(key.Manifest.Path)}#L{line + 1},{column + 1}";
    }
}
