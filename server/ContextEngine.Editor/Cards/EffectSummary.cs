using ContextEngine.Analysis.Effects;

namespace ContextEngine.Editor.Cards;

/// <summary>Describes a key's effects in short sentences, such as "Reads table <c>users</c>. Uses 2 cache entries."</summary>
internal static class EffectSummary
{
    private const int MaxNamedTables = 3;
    private const int MaxNamesLength = 60;

    public static List<TextRun> Of(IEnumerable<Effect> effects)
    {
        List<TextRun> runs = [];
        // A write-through goes to a record that is also read, so "Uses" covers both.
        foreach (var group in effects.Where(effect => effect.Kind != EffectKind.Write).GroupBy(effect => effect.Kind))
        {
            if (runs.Count > 0)
                runs.Add(" ");
            runs.AddRange(SentenceFor(group.Key, [.. group.Select(effect => effect.Target)]));
        }
        return runs;
    }

    /// <summary>Names the targets if they are few and short, and otherwise counts them.</summary>
    private static List<TextRun> SentenceFor(EffectKind kind, string[] targets)
    {
        var (verb, singular, plural) = WordsFor(kind);
        var noun = targets.Length == 1 ? singular : plural;
        var maxNamed = kind == EffectKind.Select ? MaxNamedTables : 1;
        if (targets.Length > maxNamed || targets.Sum(target => target.Length) > MaxNamesLength)
            return [$"{verb} {targets.Length:N0} {noun}."];

        List<TextRun> runs = [$"{verb} {noun} ", TextRun.Code(targets[0])];
        for (var i = 1; i < targets.Length; i++)
            runs.AddRange([i == targets.Length - 1 ? " and " : ", ", TextRun.Code(targets[i])]);
        return [.. runs, "."];
    }

    private static (string Verb, string Singular, string Plural) WordsFor(EffectKind kind) =>
        kind switch
        {
            EffectKind.Select => ("Reads", "table", "tables"),
            EffectKind.Http => ("Calls", "host", "hosts"),
            EffectKind.Kvs => ("Uses", "cache entry", "cache entries"),
            EffectKind.File => ("Uses", "file", "files"),
            EffectKind.Env => ("Reads", "environment variable", "environment variables"),
            EffectKind.Memory => ("Uses", "in-memory value", "in-memory values"),
            EffectKind.Store => ("Uses", "store", "stores"),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
