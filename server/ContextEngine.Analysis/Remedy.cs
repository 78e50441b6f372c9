using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis;

/// <summary>What a quick fix needs to know. Keys are given by their absolute paths.</summary>
internal abstract record Remedy
{
    /// <summary>Replace a span of the diagnostic's own file: the nearest name, a spelling, a prefix, a repair of the syntax.</summary>
    public sealed record Replace(string Title, TextSpan Span, string NewText) : Remedy
    {
        /// <summary>Whether the manifest means the same afterwards, so that nobody need look at the change.</summary>
        public bool KeepsMeaning { get; init; }
    }

    /// <summary>Add properties to the block whose name the diagnostic is on.</summary>
    public sealed record AddProperties(PropertyKind[] Missing) : Remedy
    {
        public bool Equals(AddProperties? other) => other is not null && Missing.AsSpan().SequenceEqual(other.Missing);

        public override int GetHashCode() => Missing.Length;
    }

    /// <summary>Declare a key, and those on the way to it, in a file that exists. A map target is declared this way too.</summary>
    public sealed record CreateKey(string Path) : Remedy;

    /// <summary>Add a key to the map of the load that it inherits.</summary>
    public sealed record AddMapTarget(string Key) : Remedy;

    /// <summary>Indent the lines that the span touches by so many spaces, or else by the file's usual step.</summary>
    public sealed record Indent(TextSpan Lines, int? Spaces) : Remedy;

    /// <summary>Create the file that the path starts with, and the key in it.</summary>
    public sealed record CreateFile(string Path) : Remedy;

    /// <summary>Write the block as null on a key that inherits it.</summary>
    public sealed record EndInheritance(string Key, BlockKind Block) : Remedy;

    /// <summary>Put a placeholder for the key into the address that the diagnostic is on.</summary>
    public sealed record ExtendAddress(string Key) : Remedy;

    /// <summary>Add what it lacks to the effect comment that starts with this line.</summary>
    public sealed record DeclareEffects(TextSpan Comment) : Remedy;
}
