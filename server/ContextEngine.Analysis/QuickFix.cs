using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis;

/// <summary>Describes a quick fix, which the Editor project turns into text edits. Keys are identified by their absolute paths.</summary>
internal abstract record QuickFix
{
    /// <summary>Replace a span of the diagnostic's own file, for example to correct a near miss or a syntax error.</summary>
    public sealed record Replace(string Title, TextSpan Span, string NewText) : QuickFix
    {
        /// <summary>Whether the manifest means the same afterwards, so that the fix is safe to apply without review.</summary>
        public bool KeepsMeaning { get; init; }
    }

    /// <summary>Add properties to the block whose name the diagnostic is on.</summary>
    public sealed record AddProperties(PropertyKind[] Missing) : QuickFix
    {
        public bool Equals(AddProperties? other) => other is not null && Missing.AsSpan().SequenceEqual(other.Missing);

        public override int GetHashCode() => Missing.Length;
    }

    /// <summary>Declare a key or map target, and its missing ancestors, in an existing file.</summary>
    public sealed record CreateKey(string Path) : QuickFix;

    /// <summary>Add a key to the map of the load that it inherits.</summary>
    public sealed record AddMapTarget(string Key) : QuickFix;

    /// <summary>Indent the lines of the span by this many spaces, or by the file's usual indentation if null.</summary>
    public sealed record Indent(TextSpan Lines, int? Spaces) : QuickFix;

    /// <summary>Create the file that the path starts with, and the key in it.</summary>
    public sealed record CreateFile(string Path) : QuickFix;

    /// <summary>Set the block to null on a key, so that the key no longer inherits it.</summary>
    public sealed record EndInheritance(string Key, BlockKind Block) : QuickFix;

    /// <summary>Set a property to <c>true</c> in a key's own block, which is created if needed. A load may also get a <c>pick</c>.</summary>
    public sealed record TurnOn(string Key, BlockKind Block, PropertyKind Property, string? Pick = null) : QuickFix;

    /// <summary>Add a <c>where</c> to a key's own load.</summary>
    public sealed record AddWhere(string Key, string Condition) : QuickFix;

    /// <summary>Add a placeholder for the key to the store key that the diagnostic is on.</summary>
    public sealed record ExtendStoreKey(string Key) : QuickFix;

    /// <summary>Add the missing effects to the effect comment that starts at this line.</summary>
    public sealed record DeclareEffects(TextSpan Comment) : QuickFix;
}
