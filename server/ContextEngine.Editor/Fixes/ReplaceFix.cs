using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Fixes;

/// <summary>Replaces a piece of text: the nearest name, a client's spelling, a file prefix, <c>$&lt;&gt;</c>, a repair of the syntax.</summary>
internal static class ReplaceFix
{
    public static Fix Of(Manifest manifest, Remedy.Replace remedy) => Fix.Of(remedy.Title, manifest, new(remedy.Span, remedy.NewText));
}
