namespace ContextEngine.Analysis.Effects;

/// <summary>The kinds of effect, in display order.</summary>
internal enum EffectKind : byte
{
    Select,
    Http,
    Kvs,
    File,
    Env,
    Memory,

    /// <summary>A store name in the <c>context</c> dialect that is not mapped to a client.</summary>
    Store,

    /// <summary>A write-through of a loaded value. Its target starts with the kind of the store.</summary>
    Write,
}

/// <summary>A resource that a <c>get</c> may access. In the target, <c>*</c> matches any text.</summary>
internal sealed record Effect(EffectKind Kind, string Target) : IComparable<Effect>
{
    /// <summary>The names used in effect comments, indexed by <see cref="EffectKind"/>.</summary>
    public static readonly string[] KindNames = ["select", "http", "kvs", "file", "env", "memory", "store", "write"];

    public string KindName => KindNames[(int)Kind];

    /// <summary>Whether this effect matches every call that <paramref name="other"/> matches. A table without a schema matches any schema.</summary>
    public bool Covers(Effect other) =>
        Kind == other.Kind && (Matches(Target, other.Target) || (IsBareTable && Matches(Target, other.WithoutSchema().Target)));

    /// <summary>Whether some call could match both effects.</summary>
    public bool Overlaps(Effect other) =>
        OverlapsAsWritten(other) || ((IsBareTable || other.IsBareTable) && WithoutSchema().OverlapsAsWritten(other.WithoutSchema()));

    private bool IsBareTable => Kind == EffectKind.Select && !Target.Contains('.');

    private Effect WithoutSchema() => this with { Target = Target[(Target.LastIndexOf('.') + 1)..] };

    private bool OverlapsAsWritten(Effect other)
    {
        if (!Target.Contains('*') || !other.Target.Contains('*'))
            return Covers(other) || other.Covers(this);
        var a = Target;
        var b = other.Target;
        var head = Math.Min(a.IndexOf('*'), b.IndexOf('*'));
        var tail = Math.Min(a.Length - a.LastIndexOf('*'), b.Length - b.LastIndexOf('*')) - 1;
        return Kind == other.Kind && a[..head] == b[..head] && a[^tail..] == b[^tail..];
    }

    public int CompareTo(Effect? other) => Kind != other!.Kind ? (int)Kind - (int)other.Kind : string.CompareOrdinal(Target, other.Target);

    public override string ToString() => $"{KindName}<{Target}>";

    private static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        var star = pattern.IndexOf('*');
        if (star < 0)
            return pattern.SequenceEqual(text);
        if (!text.StartsWith(pattern[..star]))
            return false;
        text = text[star..];
        for (pattern = pattern[(star + 1)..]; (star = pattern.IndexOf('*')) >= 0; pattern = pattern[(star + 1)..])
        {
            if (text.IndexOf(pattern[..star]) is not (>= 0 and var at))
                return false;
            text = text[(at + star)..];
        }
        return text.EndsWith(pattern);
    }
}
