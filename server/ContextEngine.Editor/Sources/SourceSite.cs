using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Sources;

/// <summary>A position in a value of a load that names something in its source, such as a table, a URL or the source of a map entry.</summary>
/// <param name="Load">The block that declares the property.</param>
/// <param name="Property">The property whose value contains the position.</param>
/// <param name="Entry">In a map, the entry whose source contains the position.</param>
/// <param name="Offset">The position.</param>
internal sealed record SourceSite(Block Load, Property Property, MapEntry? Entry, int Offset)
{
    /// <summary>Returns null if the offset is not in such a value, or is in a placeholder.</summary>
    public static SourceSite? At(Manifest manifest, int offset)
    {
        var (key, below) = Symbols.Enclosing(manifest, offset);
        if (below is not [var block, var written, ..] || key.OwnBlock(BlockKind.Load) is not { } load || load.Name != block.Name)
            return null;
        if (Array.Find(load.OwnProperties, own => own.Name == written.Name) is not { } property || !load.Reads(property.Kind))
            return null;
        if (!property.Entry.Value.Span.Touches(offset))
            return null;
        if (property.Map is { } map)
            return Array.Find(map.Entries, entry => entry.Entry.Value.Span.Touches(offset)) is { } found
                ? new(load, property, found, offset)
                : null;
        return Array.Exists(property.Value?.Placeholders ?? [], each => each.Span.Start <= offset && offset < each.Span.End)
            ? null
            : new(load, property, null, offset);
    }
}
