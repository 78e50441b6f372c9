using System.Globalization;
using System.Text;
using ContextEngine.Analysis.Graph;

namespace ContextEngine.Generators.Graphs;

/// <summary>Writes a diagram as a Mermaid flowchart.</summary>
internal static class MermaidGraph
{
    // Mermaid's default limits. It refuses to draw a larger graph.
    private const int MaxEdges = 500,
        MaxCharacters = 50_000;

    private const string InvisibleJoiner = "#8288;";

    public static bool IsDrawable(Diagram diagram, string text) => diagram.Edges.Length <= MaxEdges && text.Length <= MaxCharacters;

    public static string Of(Diagram diagram)
    {
        using var output = new StringWriter();
        var code = new CodeWriter(output, "  ");
        code.Line("flowchart LR");
        code.Indented(() => Write(diagram, code));
        return output.ToString();
    }

    private static void Write(Diagram diagram, CodeWriter code)
    {
        var nodes = diagram.Keys.Select((key, i) => (Key: key, Id: $"k{i}", Look: NodeStyle.Of(diagram.Graph, key))).ToArray();
        var ids = nodes.ToDictionary(node => node.Key, node => node.Id);
        foreach (var (key, id, style) in nodes)
        {
            var label = Escaped(key.Path) + (style.Caption.Length > 0 ? $"<br>{Escaped(style.Caption)}" : "");
            code.Line(style.IsInput ? $"{id}([\"{label}\"])" : $"{id}[\"{label}\"]");
        }
        foreach (var edge in diagram.Edges)
            code.Line($"{ids[edge.From]} {(edge.IsOnCycle ? "==>|cycle|" : "-->")} {ids[edge.To]}");

        foreach (var alike in nodes.GroupBy(node => node.Look.Colors, node => node.Id))
        {
            code.Line($"classDef {alike.Key.Name} fill:{alike.Key.Fill},stroke:{alike.Key.Stroke},color:{NodeStyle.TextColor}");
            code.Line($"class {string.Join(',', alike)} {alike.Key.Name}");
        }
        if (nodes.Where(node => node.Look.IsOnCycle).Select(node => node.Id).ToArray() is [_, ..] onCycles)
        {
            code.Line($"classDef cycle stroke:{NodeStyle.CycleColor},stroke-width:3px");
            code.Line($"class {string.Join(',', onCycles)} cycle");
        }
        if (diagram.Edges.Index().Where(edge => edge.Item.IsOnCycle).Select(edge => edge.Index).ToArray() is [_, ..] links)
            code.Line($"linkStyle {string.Join(',', links)} stroke:{NodeStyle.CycleColor}");
    }

    /// <summary>Escapes every character that is not known to be safe, because Mermaid parses even a quoted label as Markdown and HTML.</summary>
    private static string Escaped(string text)
    {
        text = DisplayText.Safe(text);
        var escaped = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (IsHarmless(text.AsSpan(0, i), text[i], text.AsSpan(i + 1)))
                escaped.Append(text[i]);
            else
                escaped.Append(CultureInfo.InvariantCulture, $"#{(int)text[i]};");
            if (StartsLateMarkup(text.AsSpan(i)))
                escaped.Append(InvisibleJoiner);
        }
        return escaped.ToString();
    }

    /// <summary>Whether the text starts with markup that Mermaid parses after decoding entities: a formula, an icon, or its internal entity markers.</summary>
    private static bool StartsLateMarkup(ReadOnlySpan<char> text) =>
        text is ['$', '$', ..] or [':', 'f', 'a', '-', ..] or ['ﬂ', '°', ..] or ['¶', 'ß', ..];

    private static bool IsHarmless(ReadOnlySpan<char> before, char character, ReadOnlySpan<char> after) =>
        character switch
        {
            _ when char.IsWhiteSpace(character) && before.EndsWith("direction", StringComparison.Ordinal) => false,
            '.' => !before.EndsWith("www", StringComparison.OrdinalIgnoreCase) && after is not [' ', ..],
            '_' or '-' => before is [.., var left] && after is [var right, ..] && char.IsLetterOrDigit(left) && char.IsLetterOrDigit(right),
            ' ' => before is [.., not ' '] && !after.IsEmpty,
            _ => char.IsAsciiLetterOrDigit(character) || (!char.IsAscii(character) && !char.IsWhiteSpace(character)),
        };
}
