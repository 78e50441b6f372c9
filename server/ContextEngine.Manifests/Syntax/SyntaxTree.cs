using System.Text;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A parsed file. Parsing never throws: a syntax error affects only its own line, and is listed in <see cref="Problems"/>.</summary>
internal sealed class SyntaxTree(
    SourceText text,
    YamlMapping root,
    IReadOnlyList<SyntaxProblem> problems,
    IReadOnlyList<TextSpan> mergeKeys
)
{
    private const int KnockOnLines = 3;

    public SourceText Text { get; } = text;

    /// <summary>The root mapping. Empty if the file is empty or its root is not a mapping.</summary>
    public YamlMapping Root { get; } = root;

    /// <summary>The syntax errors, in source order.</summary>
    public IReadOnlyList<SyntaxProblem> Problems { get; } = problems;

    /// <summary>Each <c><![CDATA[<<]]></c> in the file.</summary>
    public IReadOnlyList<TextSpan> MergeKeys { get; } = mergeKeys;

    /// <summary>The comments in source order, each from its <c>#</c> to the end of its line.</summary>
    public IReadOnlyList<TextSpan> Comments { get; init; } = [];

    private WrittenDocument? Written { get; init; }

    /// <summary>Decodes and parses a file's bytes. A file that is too large or wrongly encoded gets a syntax error.</summary>
    public static SyntaxTree Parse(ReadOnlySpan<byte> bytes, SyntaxTree? previous = null)
    {
        if (bytes.Length > Limits.Bytes)
            return TooLarge(new SourceText(""));
        var (text, _, fault) = TextDecoder.Decode(bytes);
        var tree = Parse(text, previous);
        if (fault is null)
            return tree;

        // Report only the encoding error, since it may be the cause of all others.
        SyntaxProblem problem = new(SyntaxProblemKind.YamlSyntax, fault.Span, fault.Message, fault.Help);
        return new(text, tree.Root, [problem], tree.MergeKeys) { Comments = tree.Comments };
    }

    /// <summary>Parses a text, reusing what it has in common with <paramref name="previous"/>.</summary>
    public static SyntaxTree Parse(SourceText text, SyntaxTree? previous = null)
    {
        if (text.Length > Limits.Bytes / 3 && Encoding.UTF8.GetByteCount(text.Content) > Limits.Bytes)
            return TooLarge(text);

        var masked = new MaskedText(text.Content);
        var written = (previous?.Written is { } old ? Reparser.Update(old, masked) : null) ?? WrittenDocument.Read(masked);
        List<SyntaxProblem> problems = [.. masked.Problems, .. written.Problems];
        var linker = new Linker(problems, isDamaged: problems.Count > 0);
        var root = linker.Link(written.Root);
        if (problems.Count > 1)
            problems = WithoutKnockOns(problems, text.Content);
        return new(text, root, problems, linker.MergeKeys) { Comments = written.Comments, Written = written };
    }

    /// <summary>
    /// Drops likely cascading errors in the few lines after a syntax error. If one of them is real, it appears once the first is fixed.
    /// </summary>
    private static List<SyntaxProblem> WithoutKnockOns(List<SyntaxProblem> problems, string text)
    {
        var kept = new List<SyntaxProblem>();
        var reach = -1;
        foreach (var problem in problems.OrderBy(problem => problem.Span.Start))
        {
            if (!problem.MayBeKnockOn || problem.Span.Start > reach)
                kept.Add(problem);
            if (problem.Kind != SyntaxProblemKind.YamlSyntax)
                continue;
            reach = Lexical.LineEnd(text, problem.Span.Start);
            for (var line = 0; line < KnockOnLines; line++)
                reach = Lexical.LineEnd(text, Lexical.SkipTrivia(text, reach));
        }
        return kept;
    }

    private static SyntaxTree TooLarge(SourceText text) => new(text, YamlMapping.Empty, [DocumentMistakes.TooLarge()], []);
}
