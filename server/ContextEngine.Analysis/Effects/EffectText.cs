using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Effects;

/// <summary>A syntax error in a list of effects. The span is relative to the parsed text.</summary>
internal sealed record EffectSyntaxError(TextSpan Span, string Message, string Help, string? Suggestion = null);

/// <summary>Parses and renders effect lists such as <c>select&lt;teams, users&gt; env&lt;*&gt;</c>.</summary>
internal static class EffectText
{
    public const string None = "none";

    private const string Example = "Write effects as `select<users, teams> env<*>`, or `none`.";

    public static string Render(IEnumerable<Effect> effects) => string.Join(' ', Groups(effects).DefaultIfEmpty(None));

    /// <summary>Renders one group for each kind, such as <c>select&lt;teams, users&gt;</c>.</summary>
    public static IEnumerable<string> Groups(IEnumerable<Effect> effects) =>
        effects.Distinct().Order().GroupBy(effect => effect.KindName, effect => effect.Target).Select(Group);

    /// <summary>Adds the effects in a text to a list, stopping at a trailing <c>#</c> comment. Returns the first syntax error, if any.</summary>
    public static EffectSyntaxError? Parse(string text, List<Effect> effects)
    {
        var isEmpty = true;
        for (var at = 0; at < text.Length && text[at] != '#'; )
        {
            if (text[at] == ',' || char.IsWhiteSpace(text[at]))
            {
                at++;
                continue;
            }
            isEmpty = false;
            var word = new TextSpan(at, text.IndexOfAny(['<', ' ', '\t', ','], at + 1) is var end and >= 0 ? end : text.Length);
            var name = text[word.Start..word.End];
            at = word.End;
            if (name == None)
                continue;
            if (Array.IndexOf(Effect.KindNames, name) is not (>= 0 and var kind))
                return UnknownKind(word, name);
            if (at == text.Length || text[at] != '<')
                return new(
                    word,
                    $"`{name}` has no targets.",
                    $"List them in angle brackets, or write `{name}<*>` to allow any.",
                    $"{name}<*>"
                );
            var close = text.IndexOfAny(['<', '>'], at + 1);
            if (close < 0 || text[close] == '<')
                return new(word, $"`{name}<` is not closed.", "End its targets with `>`.");
            foreach (var target in text[(at + 1)..close].Split(',', StringSplitOptions.TrimEntries))
            {
                if (ValidateTarget((EffectKind)kind, target, new(word.Start, close + 1)) is { } error)
                    return error;
                effects.Add(new((EffectKind)kind, (EffectKind)kind == EffectKind.Http ? target.ToLowerInvariant() : target));
            }
            at = close + 1;
        }
        return isEmpty ? new(new(0, 0), "The list of effects is empty.", Example) : null;
    }

    private static string Group(IGrouping<string, string> targets) => $"{targets.Key}<{string.Join(", ", targets)}>";

    private static EffectSyntaxError UnknownKind(TextSpan word, string name) =>
        NearestName.Among(Effect.KindNames, name) is { } suggestion
            ? new(word, $"Unknown effect kind `{name}`.", $"Did you mean `{suggestion}`?", suggestion)
            : new(word, "Unknown effect kind.", $"{Example} The kinds are {string.Join(", ", Effect.KindNames)}.");

    private static EffectSyntaxError? ValidateTarget(EffectKind kind, string target, TextSpan span)
    {
        if (target.Length == 0)
            return new(span, "A target is empty.", "Write its name, or `*` to allow any.");
        if (target.Contains("${", StringComparison.Ordinal))
            return new(span, "A target cannot contain a placeholder.", "Write `*` instead.");
        if (kind == EffectKind.Http && target.Contains('/'))
            return new(span, "The target of `http` must be a host.", "Write it as `http<api.example.com>`, with no scheme or path.");
        if (kind == EffectKind.Write && target.Split(':')[0] is not ("kvs" or "file" or "http" or "memory" or "store" or ['*', ..]))
            return new(span, "The target of `write` must start with the kind of its store.", "Write it as `write<kvs:user:*>`.");
        return null;
    }
}
