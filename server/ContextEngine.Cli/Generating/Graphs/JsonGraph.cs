using System.Text.Json;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating;

/// <summary>Writes what schemas/graph.schema.json describes.</summary>
internal static class JsonGraph
{
    public static void Write(Diagram diagram, int total, Terminal terminal) =>
        terminal.Out.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteStartArray("nodes");
            foreach (var key in diagram.Keys)
                WriteNode(json, diagram.Graph, key, terminal.Shown(key.Manifest.Path));
            json.WriteEndArray();
            json.WriteStartArray("edges");
            foreach (var edge in diagram.Edges)
                WriteEdge(json, edge);
            json.WriteEndArray();
            json.WriteNumber("total", total);
            json.WriteEndObject();
        });

    private static void WriteNode(Utf8JsonWriter json, DependencyGraph graph, Key key, string file)
    {
        json.WriteStartObject();
        json.WriteString("key", key.Path);
        json.WriteString("load", KeySource.LoadOf(key));
        json.WriteString("store", KeySource.StoreOf(key));
        json.WriteBoolean("hasDefault", key.Default is not null);
        json.WriteBoolean("input", graph.IsRequestInput(key));
        json.WriteBoolean("cycle", graph.CycleOf(key) != CycleKind.None);
        json.WriteString("file", file);
        json.WriteNumber("line", key.Manifest.Text.LineOf(key.NameSpan.Start) + 1);
        json.WriteEndObject();
    }

    private static void WriteEdge(Utf8JsonWriter json, DiagramEdge edge)
    {
        json.WriteStartObject();
        json.WriteString("from", edge.From.Path);
        json.WriteString("to", edge.To.Path);
        json.WriteString("kind", edge.Kind.ToString().ToLowerInvariant());
        json.WriteBoolean("cycle", edge.IsOnCycle);
        json.WriteEndObject();
    }
}
