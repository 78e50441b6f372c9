using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>What a comment allows, and what keys do beyond that.</summary>
/// <param name="declared">The comment's effects.</param>
/// <param name="table">The effects of the set.</param>
/// <param name="tablesBeyond">For some effects of one kind, a table of all others of that kind. The bounds of one check share them.</param>
internal sealed class EffectBound(IEnumerable<Effect> declared, EffectTable table, Dictionary<string, EffectTable> tablesBeyond)
{
    private readonly HashSet<Effect> _declared = [.. declared];
    private readonly Effect[] _patterns = [.. declared.Where(effect => effect.Target.Contains('*'))];
    private readonly Dictionary<EffectSet, (Effect[] Beyond, EffectKind[] Unsure)> _verdicts = [];

    public bool Allows(Effect effect) => _declared.Contains(effect) || Array.Exists(_patterns, pattern => pattern.Covers(effect));

    /// <summary>
    /// The effects of a key that it does not allow, or of very many the first. With <paramref name="ownOnly"/>, those of its own blocks.
    /// </summary>
    public Effect[] Beyond(Key key, bool ownOnly = false)
    {
        var all = In(table);
        if (!_verdicts.TryGetValue(all, out var verdict))
            _verdicts[all] = verdict = Judge(all);
        return verdict.Unsure.Length == 0 ? verdict.Beyond : [.. verdict.Unsure.SelectMany(AmongTheRest)];

        EffectSet In(EffectTable of) => ownOnly ? of.OwnOf(key) : of.Of(key);

        // A table costs a walk of the graph. The patterns that fit the first targets mostly fit the rest, and many comments share them.
        Effect[] AmongTheRest(EffectKind kind) =>
            In(TableBeyond(kind, _patterns.Where(pattern => Array.Exists(all.Known, pattern.Covers)))).Known.Length == 0
                ? []
                : In(TableBeyond(kind, _declared)).Known;
    }

    private (Effect[] Beyond, EffectKind[] Unsure) Judge(EffectSet all) =>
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
