using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Graphs;

/// <summary>The fill and stroke colours for the keys of one client.</summary>
internal sealed record NodeColors(string Name, string Fill, string Stroke);

/// <summary>The style of a key's node, shared by all graph formats. The caption repeats in words what the colours show.</summary>
internal sealed record NodeStyle(string Caption, NodeColors Colors, bool IsInput, bool IsOnCycle)
{
    public const string CycleColor = "#d1242f",
        TextColor = "#1f2328";

    public static NodeStyle Of(DependencyGraph graph, Key key)
    {
        var isInput = graph.IsRequestInput(key);
        var isOnCycle = graph.CycleOf(key) != CycleKind.None;
        string?[] caption = [isInput ? "request input" : SourceOf(key), isOnCycle ? "on a cycle" : null];
        return new(
            string.Join(" · ", caption.OfType<string>()),
            ColorsOf(key.CoveringLoad?.Client ?? key.Record?.Client),
            isInput,
            isOnCycle
        );
    }

    private static string? SourceOf(Key key) =>
        key.IsAlias
            ? "alias"
            : (KeySource.LoadOf(key), KeySource.StoreOf(key)) switch
            {
                ({ } load, { } store) => $"{load} → {store}",
                (null, null) when key.IsComputed => "computed",
                var (load, store) => load ?? store ?? (key.Default is null ? null : "default"),
            };

    private static NodeColors ColorsOf(ClientKind? client) =>
        client switch
        {
            ClientKind.Db => new("db", "#ddf4ff", "#0969da"),
            ClientKind.Kvs => new("kvs", "#fff1e5", "#bc4c00"),
            ClientKind.Http => new("http", "#fbefff", "#8250df"),
            ClientKind.File => new("file", "#fff8c5", "#9a6700"),
            ClientKind.Env => new("env", "#dafbe1", "#1a7f37"),
            ClientKind.InMemory => new("memory", "#d5f5f2", "#1b7c83"),
            ClientKind.State => new("alias", "#ffeff7", "#bf3989"),
            _ => new("plain", "#f6f8fa", "#6e7781"),
        };
}
