namespace ContextEngine.Analysis.Effects;

/// <summary>
/// Effects in order, each once. Past <see cref="MostTargets"/> of one kind it holds <c>*</c> in their place, which keeps it an upper
/// bound and keeps the work for each key bounded.
/// </summary>
internal sealed class EffectSet
{
    public const int MostTargets = 100;

    private static readonly Effect[] AnyTarget = [.. Effect.KindNames.Select((_, kind) => new Effect((EffectKind)kind, "*"))];

    private readonly int _widenedKinds;

    private EffectSet(Effect[] effects, int widenedKinds) => (Effects, _widenedKinds) = (effects, widenedKinds);

    public static EffectSet Empty { get; } = new([], 0);

    public Effect[] Effects { get; }

    public static EffectSet Of(IEnumerable<Effect> effects) => Bounded([.. effects.Distinct().Order()], 0);

    /// <summary>Whether the kind's <c>*</c> stands for too many targets to list.</summary>
    public bool IsWidened(EffectKind kind) => (_widenedKinds & Bit(kind)) != 0;

    /// <summary>It is one of the two where the other adds nothing, so that keys share their sets.</summary>
    public EffectSet Union(EffectSet other)
    {
        if (other == this || other.Effects.Length == 0)
            return this;
        if (Effects.Length == 0)
            return other;
        var (a, b) = (Effects, other.Effects);
        var merged = new List<Effect>(a.Length + b.Length);
        for (var (i, j) = (0, 0); i < a.Length || j < b.Length;)
        {
            var order =
                i == a.Length ? 1
                : j == b.Length ? -1
                : a[i].CompareTo(b[j]);
            merged.Add(order <= 0 ? a[i] : b[j]);
            (i, j) = (order <= 0 ? i + 1 : i, order >= 0 ? j + 1 : j);
        }
        var union = Bounded(merged, _widenedKinds | other._widenedKinds);
        return Holds(union) ? this
            : other.Holds(union) ? other
            : union;
    }

    public override string ToString() => EffectText.Spell(Effects);

    private static int Bit(EffectKind kind) => 1 << (int)kind;

    private static EffectSet Bounded(List<Effect> sorted, int widenedKinds)
    {
        var kept = new List<Effect>(sorted.Count);
        for (var (start, end) = (0, 0); start < sorted.Count; start = end)
        {
            var kind = sorted[start].Kind;
            while (end < sorted.Count && sorted[end].Kind == kind)
                end++;
            if (end - start > MostTargets)
                widenedKinds |= Bit(kind);
            if ((widenedKinds & Bit(kind)) != 0)
                kept.Add(AnyTarget[(int)kind]);
            else
                kept.AddRange(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(sorted)[start..end]);
        }
        return kept.Count == 0 ? Empty : new([.. kept], widenedKinds);
    }

    private bool Holds(EffectSet larger) => _widenedKinds == larger._widenedKinds && Effects.Length == larger.Effects.Length;
}
