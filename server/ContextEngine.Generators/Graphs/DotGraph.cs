using ContextEngine.Analysis.Graph;

namespace ContextEngine.Generators.Graphs;

/// <summary>Writes a diagram in Graphviz's DOT language.</summary>
internal static class DotGraph
{
    public static void Write(Diagram diagram, TextWriter output)
    {
        var code = new CodeWriter(output, "  ");
        code.Block("digraph keys {", () => Write(diagram, code));
    }

    private static void Write(Diagram diagram, CodeWriter code)
    {
        var ids = diagram.Keys.Index().ToDictionary(node => node.Item, node => $"k{node.Index}");
        code.Line("rankdir=LR;");
        code.Line(
            $"node [shape=box, style=filled, margin=\"0.2,0.08\", fontname=Helvetica, fontsize=11, fontcolor=\"{NodeStyle.TextColor}\"];"
        );
        code.Line("edge [color=\"#6e7781\", fontname=Helvetica, fontsize=9];");
        foreach (var key in diagram.Keys)
        {
            var style = NodeStyle.Of(diagram.Graph, key);
            var label = Escaped(key.Path) + (style.Caption.Length > 0 ? $"\\n{Escaped(style.Caption)}" : "");
            var outline = style.IsOnCycle ? $"color=\"{NodeStyle.CycleColor}\", penwidth=3" : $"color=\"{style.Colors.Stroke}\"";
            var shape = style.IsInput ? ", style=\"filled,rounded\"" : "";
            code.Line($"{ids[key]} [label=\"{label}\", fillcolor=\"{style.Colors.Fill}\", {outline}{shape}];");
        }
        foreach (var edge in diagram.Edges)
        {
            var mark = edge.IsOnCycle ? $" [label=cycle, color=\"{NodeStyle.CycleColor}\", penwidth=2]" : "";
            code.Line($"{ids[edge.From]} -> {ids[edge.To]}{mark};");
        }
    }

    // Graphviz reads HTML entities in plain labels too.
    private static string Escaped(string text) => DisplayText.Safe(text).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
