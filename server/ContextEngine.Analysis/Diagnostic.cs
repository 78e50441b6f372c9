using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis;

/// <summary>The severity of a rule or diagnostic. <see cref="Off"/> disables a rule, so no diagnostic has it.</summary>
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

/// <summary>A range of a file. For a manifest, <paramref name="Path"/> is its <see cref="Manifest.Path"/>.</summary>
internal readonly record struct SourceLocation(string Path, TextSpan Span, LinePosition Start, LinePosition End)
{
    public static SourceLocation In(Manifest manifest, TextSpan span) => In(manifest.Path, manifest.Text, span);

    public static SourceLocation In(string path, SourceText text, TextSpan span) =>
        new(path, span, text.PositionOf(span.Start), text.PositionOf(span.End));

    /// <summary>A part of a range that is on one line, by its offsets from the start of the range.</summary>
    public SourceLocation Slice(int start, int end) =>
        new(Path, new TextSpan(start, end).Shift(Span.Start), new(Start.Line, Start.Column + start), new(Start.Line, Start.Column + end));
}

internal sealed record RelatedLocation(SourceLocation Location, string Message);

/// <summary>What a rule reports to the user. It has no reference to the model, so later analyses can reuse it.</summary>
/// <param name="Code">The rule's code.</param>
/// <param name="Severity">The severity, with the configuration applied.</param>
/// <param name="Location">The narrowest range that shows the cause.</param>
/// <param name="Message">The cause and its consequence. Names are in backticks.</param>
/// <param name="Help">What to do about it. An output format with only one text field shows <see cref="FullMessage"/>.</param>
internal sealed record Diagnostic(string Code, Severity Severity, SourceLocation Location, string Message, string Help)
{
    public TextSpan Span => Location.Span;

    public string FullMessage => $"{Message} {Help}";

    public RelatedLocation[] Related { get; init; } = [];

    public DiagnosticTags Tags { get; init; }

    /// <summary>The quick fixes, the most likely first.</summary>
    public QuickFix[] Fixes { get; init; } = [];

    public bool Equals(Diagnostic? other) =>
        other is not null
        && Code == other.Code
        && Severity == other.Severity
        && Location == other.Location
        && Tags == other.Tags
        && Message == other.Message
        && Help == other.Help
        && Related.AsSpan().SequenceEqual(other.Related)
        && Fixes.AsSpan().SequenceEqual(other.Fixes);

    public override int GetHashCode() => HashCode.Combine(Code, Location);
}
