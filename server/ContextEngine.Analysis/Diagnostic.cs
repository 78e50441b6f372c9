using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis;

/// <summary>A rule's level. No diagnostic has <see cref="Off"/>.</summary>
internal enum Severity : byte
{
    Off,
    Info,
    Warning,
    Error,
}

[Flags]
internal enum DiagnosticTags : byte
{
    None = 0,
    Unnecessary = 1,
    Deprecated = 2,
}

/// <summary>A range of the manifest whose <see cref="Manifest.Path"/> is <paramref name="Path"/>.</summary>
internal readonly record struct Place(string Path, TextSpan Span, LinePosition Start, LinePosition End)
{
    public static Place In(Manifest manifest, TextSpan span) =>
        new(manifest.Path, span, manifest.Text.PositionOf(span.Start), manifest.Text.PositionOf(span.End));
}

internal sealed record RelatedPlace(Place Place, string Message);

/// <summary>One finding. It holds nothing of the model, so it stays right for as long as analyses hand it on.</summary>
/// <param name="Code">The rule.</param>
/// <param name="Severity">The level, after the configuration has had its say.</param>
/// <param name="Place">The narrowest range.</param>
/// <param name="Message">What is wrong and what comes of it. Names stand in backticks.</param>
/// <param name="Help">What to do. A face with one field for text shows <see cref="FullMessage"/>.</param>
internal sealed record Diagnostic(string Code, Severity Severity, Place Place, string Message, string Help)
{
    public TextSpan Span => Place.Span;

    public string FullMessage => $"{Message} {Help}";

    public RelatedPlace[] Related { get; init; } = [];

    public DiagnosticTags Tags { get; init; }

    /// <summary>The obvious ways to mend it, the likeliest first.</summary>
    public Remedy[] Remedies { get; init; } = [];

    public bool Equals(Diagnostic? other) =>
        other is not null
        && Code == other.Code
        && Severity == other.Severity
        && Place == other.Place
        && Tags == other.Tags
        && Message == other.Message
        && Help == other.Help
        && Related.AsSpan().SequenceEqual(other.Related)
        && Remedies.AsSpan().SequenceEqual(other.Remedies);

    public override int GetHashCode() => HashCode.Combine(Code, Place);
}
