using ContextEngine.Analysis;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Positions;
using ContextEngine.Generators.Types;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Docs;

/// <summary>Builds the list of facts about a key in the reference page. Connections and headers are omitted, because they may contain credentials.</summary>
internal sealed class KeyFacts(SetAnalysis analysis)
{
    private const int MaxLinks = 20;

    private static readonly PropertyKind[] Shown =
    [
        PropertyKind.Key,
        PropertyKind.Url,
        PropertyKind.Table,
        PropertyKind.Where,
        PropertyKind.Many,
        PropertyKind.Pick,
    ];

    private readonly ShapeInference _shapes = new(analysis.Set);
    private readonly EffectTable _effects = new(analysis.Set);

    public IEnumerable<TextRun[]> Of(Key key)
    {
        var graph = analysis.Graph;
        (string Label, TextRun[] Runs)[] facts =
        [
            ("Type", TypeOf(key)),
            ("Fields of each element", FieldsOf(key)),
            ("Constraints", ConstraintsOf(key)),
            ("Default", key.Default is { } value ? [TextRun.Code(ValueText.Of(value, key.IsSecret))] : []),
            ("Store", StoreOf(key)),
            ("Load", LoadOf(key)),
            ("Effects", EffectsOf(key)),
            ("Needs", Links(graph.DependenciesOf(key).Where(IsPlaceholder).Select(dependency => dependency.To))),
            ("Needed by", Links(graph.DependentsOf(key).Where(IsPlaceholder).Select(dependency => dependency.From))),
        ];
        return facts.Where(fact => fact.Runs.Length > 0).Select(fact => (TextRun[])[TextRun.Strong($"{fact.Label}:"), " ", .. fact.Runs]);
    }

    private static bool IsPlaceholder(Dependency dependency) => dependency.Kind != DependencyKind.Child;

    private TextRun[] TypeOf(Key key) =>
        [
            _shapes.Of(key).Type is { } type ? TextRun.Code(type) : "any",
            key.Rules?.ConvertTo is null ? "" : ", converted",
            key.IsSecret ? ", secret" : "",
            analysis.Graph.IsRequestInput(key) ? ", a request input" : "",
            analysis.Graph.CycleOf(key) != CycleKind.None ? ", on a cycle" : "",
        ];

    private static TextRun[] FieldsOf(Key key) =>
        key is { IsMany: true, CoveringLoad: { Pick: null, RowMap: { } map } }
            ? [.. map.Entries.SelectMany(entry => new[] { ", ", TextRun.Code(entry.Target) }).Skip(1)]
            : [];

    private static TextRun[] ConstraintsOf(Key key) =>
        key.OwnBlock(BlockKind.State) is { } state
            ?
            [
                .. Settings(key, state, state.Properties.Where(property => Vocabulary.IsConstraint(property.Kind) && property.Errors is []))
                    .Skip(1),
            ]
            : [];

    private TextRun[] EffectsOf(Key key) =>
        [.. EffectText.Groups(_effects.Of(key).Effects).SelectMany(group => new[] { " ", TextRun.Code(group) }).Skip(1)];

    private static TextRun[] StoreOf(Key key)
    {
        if (key.IsAlias || key.Record is not { } record)
            return [];
        if (record.Owner != key)
            return [$"{KeySource.StoreOf(key)}, a field of ", TextRun.LinkTo(record.Owner)];
        TextRun[] ttl = record.Ttl is { Value: not null } property
            ? Settings(key, record.Block, new[] { property, record.Stale, record.Renew }.OfType<Property>())
            : [];
        return [KeySource.StoreOf(key) ?? "", .. Settings(key, record.Block), .. ttl];
    }

    private static TextRun[] LoadOf(Key key)
    {
        if ((key.CoveringLoad ?? key.OwnBlock(BlockKind.Load)) is not { IsComplete: true, EndsInheritance: false } load)
            return [];
        var client = Vocabulary.ClientOf(load.Client)?.Name ?? load.ClientName ?? "";
        TextRun[] source =
            load.Map is { } map && Mentions.EntryFilling(map, key) is { Source: not "" } entry
                ? [$", {BlockSection.SourceNoun(load.Client)} ", TextRun.Code(entry.Source)]
                : [];
        return load.DeclaredOn == key
            ? [client, .. Settings(key, load), .. source]
            : [client, .. source, ", from ", TextRun.LinkTo(load.DeclaredOn)];
    }

    private static TextRun[] Settings(Key key, Block block, IEnumerable<Property>? properties = null) =>
        [
            .. (properties ?? Shown.Select(kind => block[kind]).OfType<Property>())
                .SelectMany(property => BlockSection.LinesOf(key, block, property))
                .SelectMany(line => new[] { ", ", TextRun.Code(line) }),
        ];

    private static TextRun[] Links(IEnumerable<Key> keys)
    {
        Key[] all = [.. keys.Where(key => key.IsReachable).Distinct().OrderBy(key => key.Path, StringComparer.Ordinal)];
        TextRun[] rest = all.Length > MaxLinks ? [$" and {all.Length - MaxLinks} more"] : [];
        return [.. all.Take(MaxLinks).SelectMany(key => new[] { ", ", TextRun.LinkTo(key) }).Skip(1), .. rest];
    }
}
