using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>What a key needs another one for.</summary>
internal enum DependencyKind : byte
{
    /// <summary>The address, headers or TTL of its record.</summary>
    Store,
    Load,

    /// <summary>The <c>key</c> of a <c>State</c> load.</summary>
    Alias,

    /// <summary>Its default or, for a branch that a load covers, that of a key under it.</summary>
    Default,

    /// <summary>It is a collection, and the other is its child.</summary>
    Child,
}

internal enum CycleKind : byte
{
    None,

    /// <summary>A stored or loaded value can break it.</summary>
    WhenCold,
    Hard,
}

/// <summary>A <c>get</c> of one key may need that of another.</summary>
/// <param name="From">The key that is asked for.</param>
/// <param name="To">The key that it needs.</param>
/// <param name="Kind">What for.</param>
/// <param name="Via">The placeholder, which may be inherited. Null for a child.</param>
/// <param name="IsHard">Whether no stored or loaded value can spare it.</param>
internal readonly record struct Dependency(Key From, Key To, DependencyKind Kind, Placeholder? Via, bool IsHard);
