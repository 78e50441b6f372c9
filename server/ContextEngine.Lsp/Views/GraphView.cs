using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;

namespace ContextEngine.Lsp.Views;

/// <summary>Provides the nodes and edges for the dependency graph panel.</summary>
internal static class GraphView
{
    private const int MaxKeys = 150;

    public static void Register(Routes routes) => ViewRequest.Register(routes, "graph", Answer);

    private static GraphResponse? Answer(RequestContext context, ManifestFile file, ViewRequest request)
    {
        var graph = file.Set.Analyze(context.Cancellation).Graph;
        var key = request.KeyIn(file);
        var whole = request.Scope switch
        {
            "key" => key is null ? null : Diagram.OfKey(graph, key),
            "file" => Diagram.OfFile(graph, file.Manifest),
            "set" => Diagram.OfSet(graph),
            _ => throw new RequestFailedException("'scope' must be key, file or set.", RequestFailedException.InvalidParams),
        };
        if (whole is null)
            return null;
        var shown = whole.Around(key ?? file.Manifest.Root, MaxKeys);
        return new(
            [.. shown.Keys.Select(drawn => Describe(context, graph, drawn))],
            [
                .. shown.Edges.Select(edge => new Edge(
                    edge.From.Path,
                    edge.To.Path,
                    edge.Kind.ToString().ToLowerInvariant(),
                    edge.IsOnCycle
                )),
            ],
            whole.Keys.Length,
            shown == whole ? null : shown.Keys[0].Path
        );
    }

    private static Node Describe(RequestContext context, DependencyGraph graph, Key key) =>
        new(
            key.Path,
            key.Parent is { Parent: not null } parent ? parent.Path : null,
            KeySource.LoadOf(key),
            KeySource.StoreOf(key),
            key.Default is not null,
            key.IsComputed,
            graph.IsRequestInput(key),
            graph.CycleOf(key) != CycleKind.None,
            KeyLocation.Of(context, key)
        );

    private sealed record Node(
        string Key,
        string? Parent,
        string? Load,
        string? Store,
        bool HasDefault,
        bool Computed,
        bool Input,
        bool Cycle,
        KeyLocation Location
    );

    private sealed record Edge(string From, string To, string Kind, bool Cycle);

    private sealed record GraphResponse(Node[] Nodes, Edge[] Edges, int Total, string? Center);
}
