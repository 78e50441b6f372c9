using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>The names of the clients that a <c>get</c> of a key calls, for labels in diagrams and lists.</summary>
internal static class KeySource
{
    public static string? LoadOf(Key key) => NameOf(key.CoveringLoad);

    public static string? StoreOf(Key key) => key.IsAlias ? null : NameOf(key.Record?.Block);

    private static string? NameOf(Block? block) => block is null ? null : Vocabulary.ClientOf(block.Client)?.Name ?? block.ClientName;
}
