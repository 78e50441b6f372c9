using System.Text;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A parsed file. Parsing never throws: a syntax error affects only its own line, and is listed in <see cref="Errors"/>.</summary>
internal sealed class SyntaxTree(SourceText text, YamlMapping root, IReadOnlyList<SyntaxError> errors, IReadOnlyList<TextSpan> mergeKeys)
{
    private const int CascadeLines = 3;

    public SourceText Text { get; } = text;

    /// <summary>The root mapping. Empty if the file is empty or its root is not a mapping.</summary>
    public YamlMapping Root { get; } = root;

    /// <summary>The syntax errors, in source order.</summary>
    public IReadOnlyList<SyntaxError> Errors { get; } = errors;

    /// <summary>Each <c><![CDATA[<<]]></c> in the file.</summary>
    public IReadOnlyList<TextSpan> MergeKeys { get; } = mergeKeys;

    /// <summary>The comments in source order, each from its <c>#</c> to the end of its line.</summary>
    public IReadOnlyList<TextSpan> Comments { get; init; } = [];

    private UnlinkedDocument? Unlinked { get; init; }

    /// <summary>Decodes and parses a file's bytes. A file that is too large or wrongly encoded gets a syntax error.</summary>
    public static SyntaxTree Parse(ReadOnlySpan<byte> bytes, SyntaxTree? previous = null)
    {
        if (bytes.Length > Limits.MaxBytes)
            return TooLarge(new SourceText(""));
        var (text, _, decodingError) = TextDecoder.Decode(bytes);
        var tree = Parse(text, previous);
        if (decodingError is null)
            return tree;

        // Report only the encoding error, since it may be the cause of all others.
        SyntaxError error = new(SyntaxErrorKind.YamlSyntax, decodingError.Span, decodingError.Message, decodingError.Help);
        return new(text, tree.Root, [error], tree.MergeKeys) { Comments = tree.Comments };
    }

    /// <summary>Parses a text, reusing what it has in common with <paramref name="previous"/>.</summary>
    public static SyntaxTree Parse(SourceText text, SyntaxTree? previous = null)
    {
        if (text.Length > Limits.MaxBytes / 3 && Encoding.UTF8.GetByteCount(text.Content) > Limits.MaxBytes)
            return TooLarge(text);

        var sanitized = new SanitizedText(text.Content);
        var unlinked = (previous?.Unlinked is { } old ? Reparser.Update(old, sanitized) : null) ?? UnlinkedDocument.Read(sanitized);
        List<SyntaxError> errors = [.. sanitized.Errors, .. unlinked.Errors];
        var linker = new Linker(errors, hasErrors: errors.Count > 0);
        var root = linker.Link(unlinked.Root);
        if (errors.Count > 1)
            errors = WithoutCascadingErrors(errors, text.Content);
        return new(text, root, errors, linker.MergeKeys) { Comments = unlinked.Comments, Unlinked = unlinked };
    }

    /// <summary>
    /// Drops likely cascading errors in the few lines after a syntax error. If one of them is real, it appears once the first is fixed.
    /// </summary>
    private static List<SyntaxError> WithoutCascadingErrors(List<SyntaxError> errors, string text)
    {
        var kept = new List<SyntaxError>();
        var reach = -1;
        foreach (var error in errors.OrderBy(error => error.Span.Start))
        {
            if (!error.MayBeCascading || error.Span.Start > reach)
                kept.Add(error);
            if (error.Kind != SyntaxErrorKind.YamlSyntax)
                continue;
            reach = Lexical.LineEnd(text, error.Span.Start);
            for (var line = 0; line < CascadeLines; line++)
                reach = Lexical.LineEnd(text, Lexical.SkipTrivia(text, reach));
        }
        return kept;
    }

    private static SyntaxTree TooLarge(SourceText text) => new(text, YamlMapping.Empty, [DocumentErrors.TooLarge()], []);
}
