using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Runtime;

/// <summary>A range in a manifest. Lines and columns start at 1, columns count UTF-16 units, and the end is exclusive.</summary>
/// <param name="File">The manifest.</param>
/// <param name="Line">The first line.</param>
/// <param name="Column">The first column.</param>
/// <param name="EndLine">The last line.</param>
/// <param name="EndColumn">The column after the last.</param>
public sealed record ManifestLocation(string File, int Line, int Column, int EndLine, int EndColumn);

/// <summary>A range in a manifest as offsets. Lines and columns are computed only on demand.</summary>
internal readonly record struct ManifestSpan(Manifest Manifest, TextSpan Span)
{
    public static ManifestSpan Of(Key key) => new(key.Manifest, key.NameSpan);

    public static ManifestSpan Of(Block block) => new(block.DeclaredOn.Manifest, block.NameSpan);

    public static ManifestSpan Of(Placeholder placeholder) => new(placeholder.DeclaredOn.Manifest, placeholder.Span);

    public ManifestLocation ToLocation()
    {
        var start = Manifest.Text.PositionOf(Span.Start);
        var end = Manifest.Text.PositionOf(Span.End);
        return new(Manifest.Path, start.Line + 1, start.Column + 1, end.Line + 1, end.Column + 1);
    }
}
