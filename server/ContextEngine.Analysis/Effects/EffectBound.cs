using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>What a comment allows, and what keys do beyond that.</summary>
/// <param name="declared">The comment's effects.</param>
/// <param name="table">The effects of the set.</param>
/// <param name="beyondByDeclared">Tables that all the bounds of one check share.</param>
internal sealed class EffectBound(IEnumerable<Effect> declared, EffectTable table, Dictionary<string, EffectTable> beyondByDeclared)
{
    private readonly HashSet<Effect> _declared = [.. declared];
    private readonly Effect[] _patterns = [.. declared.Where(effect => effect.Target.Contains('*'))];
    private readonly Dictionary<EffectSet, Effect[]> _beyondBySet = [];
    private Dictionary<EffectKind, EffectTable>? _beyondByKind;

    public bool Allows(Effect effect) => _declared.Contains(effect) || Array.Exists(_patterns, pattern => pattern.Covers(effect));

    /// <summary>The effects of a key that it does not allow. With <paramref name="ownOnly"/>, those of the key's own blocks.</summary>
    public Effect[] Beyond(Key key, bool ownOnly = false)
    {
        var all = ownOnly ? table.OwnOf(key) : table.Of(key);
        if (!_beyondBySet.TryGetValue(all, out var beyond))
            _beyondBySet[all] = beyond = Array.FindAll(all.Effects, effect => !Allows(effect));
        if (!Array.Exists(beyond, effect => all.IsWidened(effect.Kind)))
            return beyond;
        return [.. beyond.SelectMany(effect => all.IsWidened(effect.Kind) ? Exactly(effect.Kind) : [effect])];

        Effect[] Exactly(EffectKind kind) => (ownOnly ? TableBeyond(kind).OwnOf(key) : TableBeyond(kind).Of(key)).Effects;
    }

    // The star of a widened kind says too little: each of the targets behind it may be allowed.
    private EffectTable TableBeyond(EffectKind kind)
    {
        if ((_beyondByKind ??= []).TryGetValue(kind, out var beyond))
            return beyond;
        var name = $"{kind} {EffectText.Spell(_declared.Where(effect => effect.Kind == kind))}";
        if (!beyondByDeclared.TryGetValue(name, out beyond))
            beyondByDeclared[name] = beyond = table.Only(effect => effect.Kind == kind && !Allows(effect));
        return _beyondByKind[kind] = beyond;
    }
}
