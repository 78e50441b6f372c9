using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>The effects that an effect comment allows. Finds the effects of a key that the comment does not declare.</summary>
/// <param name="declared">The comment's effects.</param>
/// <param name="table">The effects of the set.</param>
/// <param name="tablesBeyond">A cache shared within one check: for a list of allowed effects of one kind, the table of all other effects of that kind.</param>
internal sealed class EffectBound(IEnumerable<Effect> declared, EffectTable table, Dictionary<string, EffectTable> tablesBeyond)
{
    private readonly HashSet<Effect> _declared = [.. declared];
    private readonly Effect[] _patterns = [.. declared.Where(effect => effect.Target.Contains('*'))];
    private readonly Dictionary<EffectSet, (Effect[] Undeclared, EffectKind[] WidenedKinds)> _verdicts = [];

    public bool Allows(Effect effect) => _declared.Contains(effect) || Array.Exists(_patterns, pattern => pattern.Covers(effect));

    /// <summary>
    /// The key's undeclared effects, or the first ones if there are very many. With <paramref name="ownOnly"/>, only those of its own blocks.
    /// </summary>
    public Effect[] Beyond(Key key, bool ownOnly = false)
    {
        var all = In(table);
        if (!_verdicts.TryGetValue(all, out var verdict))
            _verdicts[all] = verdict = Judge(all);
        return verdict.WidenedKinds.Length == 0 ? verdict.Undeclared : [.. verdict.WidenedKinds.SelectMany(AmongTheRest)];

        EffectSet In(EffectTable of) => ownOnly ? of.OwnOf(key) : of.Of(key);

        // Each table costs a graph traversal, so first try only the patterns that match known targets. They usually match the
        // remaining targets too, and their table is shared by many comments.
        Effect[] AmongTheRest(EffectKind kind) =>
            In(TableBeyond(kind, _patterns.Where(pattern => Array.Exists(all.Known, pattern.Covers)))).Known.Length == 0
                ? []
                : In(TableBeyond(kind, _declared)).Known;
    }

    private (Effect[] Undeclared, EffectKind[] WidenedKinds) Judge(EffectSet all) =>
        Array.FindAll(all.Known, effect => !Allows(effect)) is [_, ..] beyond
            ? (beyond, [])
            : ([], Array.FindAll(Enum.GetValues<EffectKind>(), kind => all.IsWidened(kind) && !Allows(new(kind, "*"))));

    private EffectTable TableBeyond(EffectKind kind, IEnumerable<Effect> allowed)
    {
        List<Effect> ofKind = [.. allowed.Where(effect => effect.Kind == kind)];
        var name = $"{kind} {EffectText.Spell(ofKind)}";
        if (tablesBeyond.TryGetValue(name, out var known))
            return known;
        var bound = new EffectBound(ofKind, table, tablesBeyond);
        return tablesBeyond[name] = table.Only(effect => effect.Kind == kind && !bound.Allows(effect));
    }
}
