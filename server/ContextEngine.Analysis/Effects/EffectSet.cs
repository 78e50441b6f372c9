namespace ContextEngine.Analysis.Effects;

/// <summary>
/// Effects in order, each once. A kind with more than <see cref="MostTargets"/> targets is widened to <c>*</c>, which keeps the set an
/// upper bound and keeps the work for each key bounded.
/// </summary>
internal sealed class EffectSet
{
    public const int MostTargets = 100;

    private readonly int _widenedKinds;

    private EffectSet(Effect[] known, int widenedKinds)
    {
        Known = known;
        _widenedKinds = widenedKinds;
    }

    public static EffectSet Empty { get; } = new([], 0);

    public Effect[] Effects =>
        field ??=
            _widenedKinds == 0
                ? Known
                : [.. Known.Select(effect => IsWidened(effect.Kind) ? effect with { Target = "*" } : effect).Distinct()];

    /// <summary>Those that it is sure to have: of a widened kind, the first ones.</summary>
    public Effect[] Known { get; }

    public static EffectSet Of(IEnumerable<Effect> effects) => Bounded([.. effects.Distinct().Order()], 0);

    public bool IsWidened(EffectKind kind) => (_widenedKinds & Bit(kind)) != 0;

    /// <summary>It is one of the two where the other adds nothing, so that keys share their sets.</summary>
    public EffectSet Union(EffectSet other)
    {
        if (other == this || other.Known.Length == 0)
            return this;
        if (Known.Length == 0)
            return other;
        var a = Known;
        var b = other.Known;
        var merged = new List<Effect>(a.Length + b.Length);
        var i = 0;
        var j = 0;
        while (i < a.Length || j < b.Length)
        {
            var order =
                i == a.Length ? 1
                : j == b.Length ? -1
                : a[i].CompareTo(b[j]);
            merged.Add(order <= 0 ? a[i] : b[j]);
            if (order <= 0)
                i++;
            if (order >= 0)
                j++;
        }
        var union = Bounded(merged, _widenedKinds | other._widenedKinds);
        return IsSame(union) ? this
            : other.IsSame(union) ? other
            : union;
    }

    public override string ToString() => EffectText.Spell(Effects);

    private static int Bit(EffectKind kind) => 1 << (int)kind;

    private static EffectSet Bounded(List<Effect> sorted, int widenedKinds)
    {
        var known = new List<Effect>(sorted.Count);
        for (var i = 0; i < sorted.Count; i++)
        {
            if (i >= MostTargets && sorted[i - MostTargets].Kind == sorted[i].Kind)
                widenedKinds |= Bit(sorted[i].Kind);
            else
                known.Add(sorted[i]);
        }
        return known.Count == 0 ? Empty : new([.. known], widenedKinds);
    }

    private bool IsSame(EffectSet other) => _widenedKinds == other._widenedKinds && Known.AsSpan().SequenceEqual(other.Known);
}
