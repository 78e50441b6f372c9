using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.InlayHints;

/// <summary>An inlay hint: text that the editor shows but that is not in the file.</summary>
/// <param name="Offset">Where the hint is shown.</param>
/// <param name="Label">The text.</param>
/// <param name="Tooltip">A longer explanation.</param>
internal sealed record Hint(int Offset, string Label, string Tooltip)
{
    /// <summary>Whether the label is a prefix of the following word, and so has no padding.</summary>
    public bool IsPrefix { get; init; }
}

/// <summary>Computes inlay hints: the full form of a short path, and the column, variable or field that fills a key.</summary>
internal static class Hints
{
    private const int MaxLabelLength = 60;

    public static List<Hint> In(Manifest manifest, TextSpan range, bool shortPaths, bool sources)
    {
        var hints = new List<Hint>();
        foreach (var key in WrittenEntries.KeysIn(manifest, range))
        {
            if (sources && SourceHint(key) is { } source)
                hints.Add(source);
            if (shortPaths)
                hints.AddRange(PlaceholdersOn(key).Select(ShortPathHint).OfType<Hint>());
        }
        return [.. hints.Where(hint => range.Touches(hint.Offset)).DistinctBy(hint => hint.Offset).OrderBy(hint => hint.Offset)];
    }

    private static IEnumerable<Placeholder> PlaceholdersOn(Key key) =>
        key.OwnBlocks.Length == 0
            ? key.Default?.Placeholders ?? []
            : key.OwnBlocks.SelectMany(block => block.OwnProperties).SelectMany(property => property.Value?.Placeholders ?? []);

    private static Hint? ShortPathHint(Placeholder placeholder) =>
        placeholder.ShortTarget is { Parent: { } parent } key
            ? new(placeholder.SegmentSpans()[0].Start, ToLabel(parent.Path + "."), $"Short for {key.Path}") { IsPrefix = true }
            : null;

    private static Hint? SourceHint(Key key)
    {
        if (key.Load is not { Map: { } map } load || Mentions.EntryFilling(map, key) is not { Source: not "" } entry)
            return null;
        var source = TableOf(load) is { } table ? $"{table}.{entry.Source}" : entry.Source;
        var text = key.Manifest.Text;
        var endsOnItsLine =
            key.Entry.Value is not YamlScalar { IsNull: true } && text.LineOf(key.Entry.End) == text.LineOf(key.NameSpan.Start);
        var offset = endsOnItsLine
            ? key.Entry.End
            : Math.Max(Layout.AfterColon(text, key.Entry), key.Entry.Value.IsNull ? key.Entry.End : 0);
        return new(offset, $"← {ToLabel(source)}", $"Filled by the {BlockSection.SourceNoun(load.Client)} {source}");
    }

    private static string? TableOf(Block load)
    {
        if (load.Client != ClientKind.Db)
            return null;
        if (load[PropertyKind.Table]?.Value is Template { Placeholders: [] } table)
            return table.Scalar.Value;
        return load[PropertyKind.Key]?.Value is Template row ? DbRowKey.Of(row)?.Table : null;
    }

    private static string ToLabel(string text) => CardText.OneLine(Phrases.Shorten(text, MaxLabelLength));
}
