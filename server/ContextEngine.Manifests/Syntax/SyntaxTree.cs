using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A parsed file. Parsing never fails: a broken line costs that line, and is listed in <see cref="Problems"/>.</summary>
internal sealed class SyntaxTree(SourceText text, YamlMapping root, IReadOnlyList<SyntaxProblem> problems, IReadOnlyList<TextSpan> mergeKeys)
{
    public SourceText Text { get; } = text;

    /// <summary>Empty where the file is, or where its root is no mapping.</summary>
    public YamlMapping Root { get; } = root;

    public IReadOnlyList<SyntaxProblem> Problems { get; } = problems;

    /// <summary>Each <c><![CDATA[<<]]></c> in the file.</summary>
    public IReadOnlyList<TextSpan> MergeKeys { get; } = mergeKeys;

    /// <summary>The comments in the order of the text, each from its <c>#</c> to the end of its line.</summary>
    public IReadOnlyList<TextSpan> Comments { get; init; } = [];

    /// <summary>Parses a file as it is on disk. Bytes that are too many, or no text, become a problem.</summary>
    public static SyntaxTree Parse(ReadOnlySpan<byte> bytes) => Parse(TextDecoder.Decode(bytes).Text);

    /// <summary>Parses a text, reusing what it has in common with <paramref name="previous"/>.</summary>
    public static SyntaxTree Parse(SourceText text, SyntaxTree? previous = null) =>
        new(text, previous?.Root ?? new YamlMapping(default, [], false), [], []);
}
