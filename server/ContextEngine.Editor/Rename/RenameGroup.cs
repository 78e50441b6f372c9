using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Rename;

/// <summary>
/// Finds the keys that must keep one name: those that a YAML anchor declares, the child of an alias and the child of its target,
/// and the keys that one piece of text names in the sets that share its file.
/// </summary>
internal static class RenameGroup
{
    public static HashSet<Key> Of(RenameScope scope, Key key)
    {
        var aliases = scope
            .Sets.SelectMany(set =>
                set.Keys.Where(other => other.Name == key.Name).Select(other => (Child: other, Read: KeyReadBy(set, other)))
            )
            .Where(pair => pair.Read is not null)
            .SelectMany(pair => new[] { (From: pair.Child, To: pair.Read!), (From: pair.Read!, To: pair.Child) })
            .ToLookup(pair => pair.From, pair => pair.To);
        HashSet<Key> group = [key];
        for (Queue<Key> pending = new([key]); pending.TryDequeue(out var next); )
        {
            foreach (var other in References.KeysSharingDeclaration(next).Concat(aliases[next]).Concat(InCopies(scope, next)))
            {
                if (group.Add(other))
                    pending.Enqueue(other);
            }
        }
        return group;
    }

    /// <summary>For a key under an alias, the key whose value it gets. Null if there is no alias above it, or the target declares no such key.</summary>
    public static Key? KeyReadBy(ManifestSet set, Key key) =>
        key is { IsAlias: true, Parent: { } parent } && key.CoveringLoad!.Owner != key
            ? ChildOf(set, SourceOf(set, parent, key.CoveringLoad), key.Name)
            : null;

    /// <summary>The key that an alias load gives to its owner, or to a key under it.</summary>
    private static Key? SourceOf(ManifestSet set, Key key, Block load) =>
        key == load.Owner ? TargetOf(set, load[PropertyKind.Key]?.Value) : ChildOf(set, SourceOf(set, key.Parent!, load), key.Name);

    /// <summary>The child of a key. A leaf that only passes on another key's value has that key's children.</summary>
    public static Key? ChildOf(ManifestSet set, Key? key, string name)
    {
        for (var steps = 0; key is not null && steps < Limits.MaxChainLength; steps++)
        {
            if (key.Child(name) is { } child)
                return child;
            key =
                key.IsAlias && key.CoveringLoad!.Owner == key
                    ? TargetOf(set, key.CoveringLoad[PropertyKind.Key]?.Value)
                    : TargetOf(set, key.Default);
        }
        return null;
    }

    /// <summary>Whether a key's value is an object with one of the keys as a field, at any depth.</summary>
    public static bool HasFieldOf(ManifestSet set, Key whole, HashSet<Key> keys) =>
        keys.Any(key =>
        {
            for (var part = key; part.Parent is not null; part = part.Parent)
            {
                if (ChildOf(set, whole, part.Name) == part)
                    return true;
            }
            return false;
        });

    public static Key? TargetOf(ManifestSet set, Expression? value) =>
        value is Template { WholePlaceholder: { } placeholder } ? set.Resolve(placeholder) : null;

    private static IEnumerable<Key> InCopies(RenameScope scope, Key key)
    {
        var set = scope.SetOf(key.Manifest);
        return from mention in References.To(set, key, set.Manifests, withDeclaration: key.Parent is not null)
            from copy in scope.CopiesOf(mention.In)
            where copy.Text.Content == mention.In.Text.Content
            let same = Symbols.At(scope.SetOf(copy), copy, mention.Span.Start) as Mention
            where same?.Span == mention.Span
            select same!.Key;
    }
}
