using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>All that a reader needs to know of a key, with its store before its load, as <c>get</c> tries them.</summary>
internal static class KeyCard
{
    private const int MostChildren = 8;
    private const int MostDescription = 1500;
    private const int LongestEffects = 80;

    public static Card Of(Key key, DependencyGraph graph)
    {
        var facts = new Card();
        BlockSection.Add(facts, key, BlockKind.Store);
        BlockSection.Add(facts, key, BlockKind.Load);

        // The title already gives a key's own type.
        if (key.State is { } state && Array.Exists(state.Properties, property => SaysMore(key, property)))
            BlockSection.Add(facts, key, state);
        return Summary(key).Below(facts.Say(EffectsLine([.. graph.EffectsOf(key).Select(found => found.Effect)])));
    }

    /// <summary>The path, type, default and description.</summary>
    public static Card Summary(Key key)
    {
        var name = Phrases.Shorten(key.Parent is null ? key.Manifest.FileName : key.Path, 300);
        var title = key.Type is { } type ? $"{name}: {type}" : name;
        var card = new Card().List(key.Default is { } value ? $"{title}  # default: {ValueText.Of(value, Secrets.IsSecret(key))}" : title);
        if (key.Deprecated is not null)
            card.Say(Run.Strong("Deprecated"), key.Sunset is { } day ? $", and an error from {day:yyyy-MM-dd}." : ".");
        foreach (var paragraph in ParagraphsOf(key.Description))
            card.Say(paragraph);
        return key.IsLeaf ? card : card.Say(ChildrenOf(key));
    }

    /// <summary>One line. Until it fits, the longest list gives way to its count.</summary>
    private static List<Run> EffectsLine(List<Effect> effects)
    {
        if (effects.Count == 0)
            return [];
        var kinds = effects.GroupBy(effect => effect.Kind).ToList();
        var shown = kinds.ConvertAll(kind => Run.Code(EffectText.Spell(kind.Take(LongestEffects))));
        foreach (var i in Enumerable.Range(0, kinds.Count).OrderByDescending(i => shown[i].Text.Length).ToList())
        {
            if (shown.Sum(run => run.Text.Length + " · ".Length) > LongestEffects)
                shown[i] = Counted(kinds[i].Count(), kinds[i].Key);
        }
        return [Run.Strong("Effects"), .. shown.SelectMany((run, i) => (Run[])[i == 0 ? " " : " · ", run])];
    }

    private static string Counted(int count, EffectKind kind)
    {
        var noun = kind switch
        {
            EffectKind.Select => "table",
            EffectKind.Http => "host",
            EffectKind.Kvs => "record",
            EffectKind.File => "file",
            EffectKind.Env => "variable",
            EffectKind.Memory => "input",
            EffectKind.Store => "store",
            _ => "write",
        };
        return Phrases.Count(count, noun);
    }

    private static bool SaysMore(Key key, Property property) =>
        property.Kind is not (PropertyKind.Default or PropertyKind.Other)
        && (property.Kind != PropertyKind.Type || property.DeclaredOn != key);

    /// <summary>Comment lines run on, up to an empty one or the next item of a list.</summary>
    private static IEnumerable<string> ParagraphsOf(string? description) =>
        Phrases
            .Shorten(Secrets.MaskUrls(description ?? ""), MostDescription)
            .Replace("\n- ", "\n\n- ")
            .Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static List<Run> ChildrenOf(Key key)
    {
        List<Run> runs = ["Holds "];
        foreach (var child in key.Children.Take(MostChildren))
            runs.AddRange([new(Phrases.Shorten(child.Name, 60), Link: child), ", "]);
        runs[^1] = key.Children.Length > MostChildren ? $" and {key.Children.Length - MostChildren:N0} more." : ".";
        return runs;
    }
}
