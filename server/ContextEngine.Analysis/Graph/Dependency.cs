using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>Why one key depends on another.</summary>
internal enum DependencyKind : byte
{
    /// <summary>For the store key, headers or TTL of its record.</summary>
    Store,
    Load,

    /// <summary>For the <c>key</c> of its <c>State</c> load.</summary>
    Alias,

    /// <summary>For its default or, if it is a branch that a load covers, for the default of a key under it.</summary>
    Default,

    /// <summary>The key is a collection, and the other key is its child.</summary>
    Child,
}

internal enum CycleKind : byte
{
    None,

    /// <summary>The cycle is followed only while no value is stored or loaded.</summary>
    WhenCold,

    /// <summary>Every <c>get</c> follows the cycle.</summary>
    Hard,
}

/// <summary>A <c>get</c> of one key may need the value of another.</summary>
/// <param name="From">The key that is requested.</param>
/// <param name="To">The key that it depends on.</param>
/// <param name="Kind">The reason for the dependency.</param>
/// <param name="Via">The placeholder, which may be inherited. Null for a child.</param>
/// <param name="IsHard">Whether every <c>get</c> needs it, even when a value is stored or loaded.</param>
internal readonly record struct Dependency(Key From, Key To, DependencyKind Kind, Placeholder? Via, bool IsHard);
