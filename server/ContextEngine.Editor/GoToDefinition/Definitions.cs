using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.GoToDefinition;

/// <summary>The result of go to definition.</summary>
/// <param name="Origin">The span of the word under the cursor.</param>
/// <param name="Target">The file that contains the definition.</param>
/// <param name="EntrySpan">The span of the whole entry in that file.</param>
/// <param name="NameSpan">The span of the entry's name.</param>
internal sealed record DefinitionLink(TextSpan Origin, Manifest Target, TextSpan EntrySpan, TextSpan NameSpan);

/// <summary>Go to definition: from a segment of a placeholder or map target to its key, and from a block to the one that it extends.</summary>
internal static class Definitions
{
    public static DefinitionLink? At(ManifestSet set, Manifest manifest, int offset) =>
        Symbols.At(set, manifest, offset) switch
        {
            Mention { Key: var key } mention => new(mention.Span, key.Manifest, key.Entry.Span, key.NameSpan),
            BlockName { Block.Base: { } extended } name => new(name.Span, manifest, extended.Entry.Span, extended.NameSpan),
            _ => null,
        };
}
