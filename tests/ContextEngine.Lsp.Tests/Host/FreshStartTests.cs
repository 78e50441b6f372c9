using System.Text.Json.Nodes;
using ContextEngine.Lsp.Diagnostics;
using ContextEngine.Lsp.Documents;
using ContextEngine.Testing.Lsp;
using ContextEngine.Workspaces;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class FreshStartTests
{
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public async Task After_any_sequence_of_edits_the_diagnostics_are_those_of_a_fresh_start(int seed, bool listsManifests)
    {
        using var folder = new TempFolder();
        var random = new Random(seed);
        await using var server = await LspServer.StartAsync(folder.Path, Samples.Watching);
        var editor = new RandomEditor(server, folder, random, listsManifests);
        editor.Begin();
        HashSet<string> codes = [];

        for (var round = 0; round < Mutations.Rounds(150); round++)
        {
            // Make several edits at once, so that some cancel the check of others.
            for (var actions = random.Next(1, 5); actions > 0; actions--)
                editor.Act();
            var shown = await server.ShownAsync();
            var (expected, actual) = (Describe(CheckAfresh(folder, editor.Buffers)), Describe(shown));
            Assert.True(
                expected.SequenceEqual(actual),
                $"""
                Round {round}, after {string.Join(", ", editor.History.TakeLast(5))}.
                Missing: {string.Join('\n', expected.Except(actual))}
                Stale: {string.Join('\n', actual.Except(expected))}
                """
            );
            codes.UnionWith(shown.Values.SelectMany(diagnostics => diagnostics.Codes()));
        }

        await using var fresh = await LspServer.StartAsync(folder.Path, Samples.Watching);
        foreach (var (file, text) in editor.Buffers)
            fresh.Open(file, text);
        Assert.Equal(Describe(await fresh.ShownAsync()), Describe(await server.ShownAsync()));
        Assert.Superset(
            new HashSet<string> { "unknown-key", "unknown-file", "ambiguous-file", "circular-when-cold", "store-key-collision" },
            codes
        );
    }

    /// <summary>A new workspace in this process, which is quick enough to ask after every round.</summary>
    private static SortedDictionary<string, JsonArray> CheckAfresh(TempFolder folder, Dictionary<string, string> buffers)
    {
        var workspace = new Workspace();
        var documents = new DocumentStore(workspace);
        workspace.AddFolder(workspace.Paths.Canonical(folder.Path));
        foreach (var (file, text) in buffers)
            workspace.SetBuffer(workspace.Paths.Canonical(folder.PathOf(file)), new(text));
        SortedDictionary<string, JsonArray> shown = new(StringComparer.Ordinal);
        foreach (var report in workspace.Index().ReportsChangedSince(Snapshot.Empty))
        {
            var uri = documents.UriOf(report.Path);
            shown[uri] = JsonNode
                .Parse(DiagnosticJson.Publication(uri, null, report.Diagnostics, documents, new(null)).ToString())["diagnostics"]
                .AsArray();
        }
        return shown;
    }

    private static List<string> Describe(SortedDictionary<string, JsonArray> shown) =>
        [.. shown.SelectMany(file => file.Value.Select(diagnostic => $"{file.Key} {diagnostic.ToJsonString()}"))];
}
