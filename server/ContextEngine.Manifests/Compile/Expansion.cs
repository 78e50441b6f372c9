using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Compile;

/// <summary>
/// Adds up what aliases, inheritance and nested names make of a file, in characters. Each can multiply a small text, which the
/// count of nodes does not show.
/// </summary>
internal sealed class Expansion(long before)
{
    /// <summary>About the bytes that one takes.</summary>
    public const int OfPlaceholder = 128;

    /// <summary>For each property and placeholder that a block takes over from the one above it.</summary>
    public const int OfInherited = 32;

    public long Size { get; private set; }

    /// <exception cref="ExpansionException">The file has passed <see cref="Limits.ExpandedSize"/>.</exception>
    public void Add(long size, TextSpan at)
    {
        Size += size;
        if (before + Size > Limits.ExpandedSize)
            throw new ExpansionException(at);
    }
}

internal sealed class ExpansionException(TextSpan at) : Exception("The file expands too far.")
{
    public TextSpan At { get; } = at;
}
