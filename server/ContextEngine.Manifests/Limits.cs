namespace ContextEngine.Manifests;

/// <summary>The bounds that the language sets.</summary>
internal static class Limits
{
    /// <summary>The most that a manifest file or a value may hold.</summary>
    public const int Bytes = 16 * 1024 * 1024;

    public const int NestingLevels = 64;

    /// <summary>The most nodes in a file, counted after aliases are expanded.</summary>
    public const int Nodes = 1_000_000;

    /// <summary>The most that aliases, inheritance and nested names may make of a file, in characters.</summary>
    public const int ExpandedSize = 128 * 1024 * 1024;

    /// <summary>The most keys that one <c>get</c> may be resolving at once.</summary>
    public const int ChainLength = 20;
}
