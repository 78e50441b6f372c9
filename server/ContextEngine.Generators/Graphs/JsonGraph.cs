using System.Text.Json;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Graphs;

/// <summary>Writes a diagram as JSON, in the format of schemas/graph.schema.json.</summary>
internal static class JsonGraph
{
    public static void Write(Diagram diagram, int total, Func<string, string> displayPath, TextWriter output) =>
        output.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteObjects("nodes", diagram.Keys, key => WriteNode(json, diagram.Graph, key, displayPath(key.Manifest.Path)));
            json.WriteObjects("edges", diagram.Edges, edge => WriteEdge(json, edge));
            json.WriteNumber("total", total);
            json.WriteEndObject();
        });

    private static void WriteNode(Utf8JsonWriter json, DependencyGraph graph, Key key, string file)
    {
        json.WriteString("key", key.Path);
        json.WriteString("load", KeySource.LoadOf(key));
        json.WriteString("store", KeySource.StoreOf(key));
        json.WriteBoolean("hasDefault", key.Default is not null);
        json.WriteBoolean("input", graph.IsRequestInput(key));
        json.WriteBoolean("cycle", graph.CycleOf(key) != CycleKind.None);
        json.WriteString("file", file);
        json.WriteNumber("line", key.Manifest.Text.LineOf(key.NameSpan.Start) + 1);
    }

    private static void WriteEdge(Utf8JsonWriter json, DiagramEdge edge)
    {
        json.WriteString("from", edge.From.Path);
        json.WriteString("to", edge.To.Path);
        json.WriteString("kind", edge.Kind.ToString().ToLowerInvariant());
        json.WriteBoolean("cycle", edge.IsOnCycle);
    }
}
