using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Effects;

/// <summary>One <c># effect:</c> line.</summary>
/// <param name="Span">The whole comment.</param>
/// <param name="Effects">The effects that the line declares.</param>
/// <param name="Error">The line's syntax error, if any. Its span is relative to the file.</param>
internal sealed record EffectLine(TextSpan Span, List<Effect> Effects, EffectSyntaxError? Error);

/// <summary>All the <c># effect:</c> lines above a key, combined. The root key's lines apply to every key of the file.</summary>
internal sealed record EffectComment(Key Key, List<EffectLine> Lines)
{
    public const string Prefix = "effect:";

    public bool IsValid => Lines.TrueForAll(line => line.Error is null);

    public IEnumerable<Effect> Effects => Lines.SelectMany(line => line.Effects);

    public static EffectComment? Of(Key key) =>
        KeyComments.Above(key).Select(span => LineAt(key.Manifest, span)).OfType<EffectLine>().ToList() is [_, ..] lines
            ? new(key, lines)
            : null;

    /// <summary>Parses a comment as an effect line. Returns null for any other comment.</summary>
    public static EffectLine? LineAt(Manifest manifest, TextSpan comment)
    {
        var words = manifest.Text[comment].TrimStart('#').TrimStart();
        if (!words.StartsWith(Prefix, StringComparison.Ordinal))
            return null;
        var list = words[Prefix.Length..].ToString();
        var effects = new List<Effect>();
        var error = EffectText.Parse(list, effects);
        if (error is not null)
            error = error with { Span = error.Span.Length == 0 ? comment : error.Span.Shift(comment.End - list.Length) };
        return new(comment, effects, error);
    }

    /// <summary>Every effect line of a file, attached to a key or not. A file without any costs only one text search.</summary>
    public static List<EffectLine> LinesIn(Manifest manifest) =>
        manifest.Syntax.Comments.Count > 0 && manifest.Text.Content.Contains(Prefix, StringComparison.Ordinal)
            ? [.. manifest.Syntax.Comments.Select(span => LineAt(manifest, span)).OfType<EffectLine>()]
            : [];

    /// <summary>The effect comments of a file in key order, so the file-level comment comes first.</summary>
    public static List<EffectComment> AllIn(Manifest manifest) => [.. manifest.Keys.Select(Of).OfType<EffectComment>()];
}
