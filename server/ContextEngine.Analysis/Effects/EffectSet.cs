namespace ContextEngine.Analysis.Effects;

/// <summary>
/// An immutable sorted set of effects. A kind with more than <see cref="MaxTargets"/> targets is widened to <c>*</c>, so the set
/// remains an upper bound and the work for each key is limited.
/// </summary>
internal sealed class EffectSet
{
    public const int MaxTargets = 100;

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

    /// <summary>The effects before widening. For a widened kind, only the first <see cref="MaxTargets"/> are listed.</summary>
    public Effect[] Known { get; }

    public static EffectSet Of(IEnumerable<Effect> effects) => Bounded([.. effects.Distinct().Order()], 0);

    public bool IsWidened(EffectKind kind) => (_widenedKinds & Bit(kind)) != 0;

    /// <summary>The union of two sets. Returns one of the operands when it contains the other, so that keys share instances.</summary>
    public EffectSet Union(EffectSet other)
    {
        if (other == this || other.Known.Length == 0)
            return this;
        if (Known.Length == 0)
            return other;
        var union = Bounded(Merge(Known, other.Known), _widenedKinds | other._widenedKinds);
        if (IsSame(union))
            return this;
        return other.IsSame(union) ? other : union;
    }

    public override string ToString() => EffectText.Render(Effects);

    private static int Bit(EffectKind kind) => 1 << (int)kind;

    // Merges two sorted arrays in linear time, without duplicates.
    private static List<Effect> Merge(Effect[] left, Effect[] right)
    {
        var merged = new List<Effect>(left.Length + right.Length);
        var i = 0;
        var j = 0;
        while (i < left.Length && j < right.Length)
        {
            var order = left[i].CompareTo(right[j]);
            merged.Add(order <= 0 ? left[i] : right[j]);
            if (order <= 0)
                i++;
            if (order >= 0)
                j++;
        }
        merged.AddRange(left.AsSpan(i));
        merged.AddRange(right.AsSpan(j));
        return merged;
    }

    private static EffectSet Bounded(List<Effect> sorted, int widenedKinds)
    {
        var known = new List<Effect>(sorted.Count);
        for (var i = 0; i < sorted.Count; i++)
        {
            if (i >= MaxTargets && sorted[i - MaxTargets].Kind == sorted[i].Kind)
                widenedKinds |= Bit(sorted[i].Kind);
            else
                known.Add(sorted[i]);
        }
        return known.Count == 0 ? Empty : new([.. known], widenedKinds);
    }

    private bool IsSame(EffectSet other) => _widenedKinds == other._widenedKinds && Known.AsSpan().SequenceEqual(other.Known);
}
