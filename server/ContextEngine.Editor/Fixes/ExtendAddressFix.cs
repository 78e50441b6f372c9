using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Fixes;

/// <summary>Puts a request input into an address that all requests share, where that kind of address usually has it.</summary>
internal static class ExtendAddressFix
{
    public static Fix? Of(Manifest manifest, Diagnostic diagnostic, Remedy.ExtendAddress remedy)
    {
        var placeholder = $"${{{remedy.Key}}}";
        var title = $"Put `{placeholder}` into the address";
        foreach (var block in manifest.Blocks)
        {
            if (block.NameSpan == diagnostic.Span && block.Record is null)
                return Fix.Of(title, EntryInsertion.Under(manifest, block.Entry, first: false, NewAddress(block, placeholder)));
            if (block.Record?.Address?.Value is not Template address || !address.Node.Span.Contains(diagnostic.Span)) continue;

            var (at, separator) = PlaceIn(address, block.Client);
            var offset = address.Scalar.SourceSpan(0, at).End;
            TextEdit edit = new(new(offset, offset), separator + YamlText.Inside(address.Scalar.Style, placeholder));
            return Fix.Of(title, manifest, ReplaceFix.Quoting(manifest, edit));
        }
        return null;
    }

    private static NewEntry NewAddress(Block block, string placeholder) => new(
        block.DeclaredOn.Manifest.Dialect.NameOf(PropertyKind.Key),
        YamlText.Quoted(block.Client == ClientKind.File ? $"{block.DeclaredOn.Path}-{placeholder}.json" : $"{block.DeclaredOn.Path}:{placeholder}"));

    /// <summary>Before a file's extension, at the end of a URL's path, and else at the very end.</summary>
    private static (int At, string Separator) PlaceIn(Template address, ClientKind client)
    {
        var text = address.Scalar.Value.AsSpan().TrimEnd();
        if (client == ClientKind.File)
            return (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? text.Length - ".json".Length : text.Length, "-");
        if (client != ClientKind.Http) return (text.Length, text is [.., ':'] ? "" : ":");
        var path = text.IndexOfAny('?', '#') is var end and >= 0 ? text[..end] : text;
        return (path.Length, path is [.., '/'] ? "" : "/");
    }
}
