using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Types;

internal static class GuessedTypes
{
    /// <summary>The keys that are typed as integers only because of their default, although a load or a store may give them a fraction.</summary>
    public static IEnumerable<Key> Integers(ManifestSet set, ShapeInference shapes) =>
        set.Keys.Where(key =>
            key is { Default: not null, DeclaredType: null, Rules: null or { ConvertTo: null, Enum: null } }
            && (key.CoveringLoad is not null || key.Record is { Client: not ClientKind.InMemory })
            && key.Default is not Template { WholePlaceholder: not null }
            && shapes.Of(key) is { Type: "integer", MayBeText: false } or { ItemType: "integer" }
        );
}
