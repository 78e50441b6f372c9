using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A parsed document before the <see cref="Linker"/> resolves its YAML aliases and merges.</summary>
/// <param name="Text">The sanitized text.</param>
/// <param name="Root">The root mapping.</param>
/// <param name="Errors">The syntax errors, in any order.</param>
/// <param name="Comments">The comments, in source order.</param>
/// <param name="IsReusable">Whether <see cref="Reparser"/> can update it. False if parsing stopped early or guessed from the whole file.</param>
internal sealed record UnlinkedDocument(string Text, YamlMapping Root, List<SyntaxError> Errors, List<TextSpan> Comments, bool IsReusable)
{
    public static UnlinkedDocument Read(SanitizedText sanitized)
    {
        var state = new ParseState(sanitized.Content, sanitized.Start);
        var reader = new YamlReader(state);
        var range = new TextSpan(state.Start, state.Text.Length);
        var root = new FastPathReader(state, reader).Read() ?? reader.Read(range, depth: 0);
        if (root is null || (root is YamlScalar && Lexical.ColonAfterName(state.Text, root.Span.Start) >= 0))
        {
            state.Comments.Clear();
            if (!state.HasReachedLimit)
                root = new ErrorRecovery(state, reader, new IndentedLines(state.Text, range)).ReadRoot();
        }

        if (root is null || state.Nodes > Limits.MaxNodes)
            return new(state.Text, YamlMapping.Empty, [reader.LastError], [], false);
        if (state.IndentFixes.Count > 0)
            state.Errors.Add(LineErrors.InvalidIndentation(state.IndentFixes, sanitized.Original));
        if (root is not YamlMapping && !root.IsNull && state.Errors.Count == 0)
            state.Report(
                DocumentErrors.RootNotMapping(new(root.Span.Start, Lexical.PlainEnd(state.Text, root.Span.Start)), root is YamlSequence)
            );
        var isReusable = root is YamlMapping && !state.HasReachedLimit && state.IndentFixes.Count == 0;
        return new(state.Text, root as YamlMapping ?? YamlMapping.Empty, state.Errors, state.Comments, isReusable);
    }
}
