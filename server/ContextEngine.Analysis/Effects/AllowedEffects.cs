using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>The effects that an effect comment allows. Finds the effects of a key that the comment does not declare.</summary>
/// <param name="declared">The comment's effects.</param>
/// <param name="table">The effects of the set.</param>
/// <param name="undeclaredTables">A cache shared within one check: for a list of allowed effects of one kind, the table of all other effects of that kind.</param>
internal sealed class AllowedEffects(IEnumerable<Effect> declared, EffectTable table, Dictionary<string, EffectTable> undeclaredTables)
{
    private readonly HashSet<Effect> _declared = [.. declared];
    private readonly Effect[] _patterns = [.. declared.Where(effect => effect.Target.Contains('*') || effect.Kind == EffectKind.Select)];
    private readonly Dictionary<EffectSet, (Effect[] Undeclared, EffectKind[] WidenedKinds)> _results = [];

    public bool Allows(Effect effect) => _declared.Contains(effect) || Array.Exists(_patterns, pattern => pattern.Covers(effect));

    /// <summary>
    /// The key's undeclared effects, or the first ones if there are very many. With <paramref name="ownOnly"/>, only those of its own blocks.
    /// </summary>
    public Effect[] UndeclaredIn(Key key, bool ownOnly = false)
    {
        var all = In(table);
        if (!_results.TryGetValue(all, out var result))
            _results[all] = result = Classify(all);
        return result.WidenedKinds.Length == 0 ? result.Undeclared : [.. result.WidenedKinds.SelectMany(UndeclaredOfWidenedKind)];

        EffectSet In(EffectTable of) => ownOnly ? of.OwnOf(key) : of.Of(key);

        // Each table costs a graph traversal, so first try only the patterns that match known targets. They usually match the
        // remaining targets too, and their table is shared by many comments.
        Effect[] UndeclaredOfWidenedKind(EffectKind kind) =>
            In(UndeclaredTable(kind, _patterns.Where(pattern => Array.Exists(all.Known, pattern.Covers)))).Known.Length == 0
                ? []
                : In(UndeclaredTable(kind, _declared)).Known;
    }

    private (Effect[] Undeclared, EffectKind[] WidenedKinds) Classify(EffectSet all) =>
        Array.FindAll(all.Known, effect => !Allows(effect)) is [_, ..] undeclared
            ? (undeclared, [])
            : ([], Array.FindAll(Enum.GetValues<EffectKind>(), kind => all.IsWidened(kind) && !Allows(new(kind, "*"))));

    private EffectTable UndeclaredTable(EffectKind kind, IEnumerable<Effect> allowed)
    {
        List<Effect> ofKind = [.. allowed.Where(effect => effect.Kind == kind)];
        var name = $"{kind} {EffectText.Render(ofKind)}";
        if (undeclaredTables.TryGetValue(name, out var known))
            return known;
        var allowedOfKind = new AllowedEffects(ofKind, table, undeclaredTables);
        return undeclaredTables[name] = table.Only(effect => effect.Kind == kind && !allowedOfKind.Allows(effect));
    }
}
