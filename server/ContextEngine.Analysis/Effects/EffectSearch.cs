using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>An effect, and the nearest block that has it.</summary>
internal sealed record FoundEffect(Effect Effect, Block Block);

/// <summary>Finds all effects of a few keys by breadth-first search, with no limit on targets. For many keys, use <see cref="EffectTable"/>.</summary>
internal static class EffectSearch
{
    public static FoundEffect[] From(SetGraph graph, IEnumerable<Key> keys)
    {
        List<Node> reached = [.. keys.Select(graph.NodeOf)];
        HashSet<Node> seen = [.. reached];
        var own = new OwnEffects();
        var blocks = new HashSet<BlockEffects>(ReferenceEqualityComparer.Instance);
        var found = new Dictionary<Effect, FoundEffect>();
        for (var i = 0; i < reached.Count; i++)
        {
            foreach (var block in graph.KeyAt(reached[i]) is { } key ? own.Of(key) : [])
            {
                foreach (var effect in blocks.Add(block) ? block.Effects : [])
                    found.TryAdd(effect, new(effect, block.Block));
            }
            foreach (var edge in graph.EdgesOf(reached[i]))
            {
                if (graph.Follow(reached[i].File, edge.Target) is { Exists: true } next && seen.Add(next))
                    reached.Add(next);
            }
        }
        return [.. found.Values.OrderBy(each => each.Effect)];
    }
}
