using ContextEngine.Analysis;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>Adds a request input to a store key that all requests would otherwise share.</summary>
internal static class ExtendStoreKeyFix
{
    public static Fix? Of(Manifest manifest, Diagnostic diagnostic, QuickFix.ExtendStoreKey quickFix)
    {
        var store = Array.Find(manifest.Blocks, block => block.Record?.StoreKey?.Entry.Value.Span == diagnostic.Span);
        if (store?.Record?.StoreKey?.Value is not Template { Scalar: var scalar } storeKey)
            return null;

        var placeholder = $"${{{quickFix.Key}}}";
        var (at, separator) = InsertionPoint(storeKey, store.Client);
        var offset = scalar.SourceSpan(0, at).End;
        var needsQuotes = scalar.Style == ScalarStyle.Plain && WrittenEntries.ScalarAt(manifest.Syntax, offset) is { InFlow: true };
        return Fix.Of(
            $"Add `{placeholder}` to the {NounFor(store.Client)}",
            manifest,
            needsQuotes
                ? new(scalar.Span, YamlText.Quoted(scalar.Value.Insert(at, separator + placeholder)))
                : new(new(offset, offset), separator + YamlText.Inside(scalar.Style, placeholder))
        );
    }

    private static string NounFor(ClientKind client) =>
        client switch
        {
            ClientKind.Kvs => "cache key",
            ClientKind.Http => "URL",
            ClientKind.File => "path",
            _ => "store key",
        };

    /// <summary>Where to insert the placeholder: before a file's extension, at the end of a URL's path, or otherwise at the end.</summary>
    private static (int At, string Separator) InsertionPoint(Template storeKey, ClientKind client)
    {
        var text = storeKey.Scalar.Value.AsSpan().TrimEnd();
        if (client == ClientKind.File)
            return (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? text.Length - ".json".Length : text.Length, "-");
        if (client != ClientKind.Http)
            return (text.Length, text is [.., ':'] ? "" : ":");
        var path = text.IndexOfAny('?', '#') is var end and >= 0 ? text[..end] : text;
        return (path.Length, path is [.., '/'] ? "" : "/");
    }
}
