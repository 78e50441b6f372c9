namespace ContextEngine.Manifests;

/// <summary>The size limits of the manifest language.</summary>
internal static class Limits
{
    /// <summary>The maximum size of a manifest file or a value.</summary>
    public const int MaxBytes = 16 * 1024 * 1024;

    public const int MaxNestingLevels = 64;

    /// <summary>The maximum number of nodes in a file, counted after YAML aliases are expanded.</summary>
    public const int MaxNodes = 1_000_000;

    /// <summary>The maximum size of a file in characters, after YAML aliases, inherited blocks and key paths are expanded.</summary>
    public const int MaxExpandedSize = 128 * 1024 * 1024;

    /// <summary>The maximum length of a chain of keys in which each needs the value of the next, within one <c>get</c>.</summary>
    public const int MaxChainLength = 20;

    /// <summary>The maximum number of elements that a load with <c>many</c> gives, and that a list in <c>where</c> has.</summary>
    public const int MaxListLength = 10_000;

    /// <summary>The maximum length of <c>_state.pattern</c>.</summary>
    public const int MaxPatternLength = 1000;
}
