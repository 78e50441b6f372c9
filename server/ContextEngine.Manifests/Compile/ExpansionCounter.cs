using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Compile;

/// <summary>
/// Counts a file's size in characters once YAML aliases, inherited blocks and key paths are expanded. Each of these can make a
/// small file very large, and the node limit alone does not catch that.
/// </summary>
internal sealed class ExpansionCounter(long initialSize)
{
    /// <summary>The cost of one placeholder: roughly its size in bytes.</summary>
    public const int PlaceholderCost = 128;

    /// <summary>The cost of each property and placeholder that a block inherits.</summary>
    public const int InheritedCost = 32;

    public long Size { get; private set; }

    /// <exception cref="ExpansionException">The file exceeds <see cref="Limits.MaxExpandedSize"/>.</exception>
    public void Add(long size, TextSpan at)
    {
        Size += size;
        if (initialSize + Size > Limits.MaxExpandedSize)
            throw new ExpansionException(at);
    }
}

internal sealed class ExpansionException(TextSpan at) : Exception("The expanded file exceeds the size limit.")
{
    public TextSpan At { get; } = at;
}
