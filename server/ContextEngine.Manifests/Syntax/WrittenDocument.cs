using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A parsed document before the <see cref="Linker"/> resolves its YAML aliases and merges.</summary>
/// <param name="Text">The sanitized text.</param>
/// <param name="Root">The root mapping.</param>
/// <param name="Problems">The syntax errors, in any order.</param>
/// <param name="Comments">The comments, in source order.</param>
/// <param name="IsReusable">Whether <see cref="Reparser"/> can update it. False if parsing stopped early or guessed from the whole file.</param>
internal sealed record WrittenDocument(
    string Text,
    YamlMapping Root,
    List<SyntaxProblem> Problems,
    List<TextSpan> Comments,
    bool IsReusable
)
{
    public static WrittenDocument Read(MaskedText masked)
    {
        var state = new ParseState(masked.Content, masked.Start);
        var reader = new YamlReader(state);
        var range = new TextSpan(state.Start, state.Text.Length);
        var root = new PlainReader(state, reader).Read() ?? reader.Read(range, depth: 0);
        if (root is null || (root is YamlScalar && Lexical.TightColon(state.Text, root.Span.Start) >= 0))
        {
            state.Comments.Clear();
            if (!state.IsExhausted)
                root = new Recovery(state, reader, new Outline(state.Text, range)).ReadRoot();
        }

        if (root is null || state.Nodes > Limits.Nodes)
            return new(state.Text, YamlMapping.Empty, [reader.Failure], [], false);
        if (state.Reindents.Count > 0)
            state.Problems.Add(LineMistakes.FalseIndentation(state.Reindents, masked.Original));
        if (root is not YamlMapping && !root.IsNull && state.Problems.Count == 0)
            state.Report(DocumentMistakes.Root(new(root.Span.Start, Lexical.PlainEnd(state.Text, root.Span.Start)), root is YamlSequence));
        var isReusable = root is YamlMapping && !state.IsExhausted && state.Reindents.Count == 0;
        return new(state.Text, root as YamlMapping ?? YamlMapping.Empty, state.Problems, state.Comments, isReusable);
    }
}
