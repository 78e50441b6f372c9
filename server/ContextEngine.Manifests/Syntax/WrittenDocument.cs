using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A masked text as it is written, before the <see cref="Linker"/> resolves its aliases and merges.</summary>
internal sealed record WrittenDocument(string Text, YamlMapping Root, List<SyntaxProblem> Problems, List<TextSpan> Comments)
{
    public static WrittenDocument Read(MaskedText masked)
    {
        var state = new ParseState(masked.Content, masked.Start);
        var reader = new YamlReader(state);
        var root = reader.Read(new(state.Start, state.Text.Length), 0);
        if (root is null) state.Report(reader.Failure);
        else if (root is not YamlMapping && !root.IsNull) state.Report(Mistakes.Root(root.Span, root is YamlSequence));
        return new(state.Text, root as YamlMapping ?? YamlMapping.Empty, state.Problems, state.Comments);
    }
}
