using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// What a rule can learn through a <see cref="PlaceholderTarget"/> or the graph without depending on the target's whole file. While these
/// facts stay the same, an edit to the target's file or section does not make the placeholder's section dirty.
/// </summary>
internal sealed record TargetFacts(string Path, int File, LookupOutcome Outcome)
{
    /// <summary>Whether the key was not found in a file with syntax errors, which may have hidden it.</summary>
    public bool IsMissingInBrokenFile { get; init; }

    /// <summary>A cycle across files can change in any of them, so it always counts as changed.</summary>
    public bool IsOnCycleAcrossFiles { get; init; }

    public bool IsOnCycle { get; init; }

    public int Depth { get; init; }

    public string Inputs { get; init; } = "";

    public ValueTypes? CollectionType { get; init; }

    public ValueTypes CompatibleTypes { get; init; }

    public bool HasAdjacentPlaceholders { get; init; }

    public string? Deprecated { get; init; }

    public DateOnly? Sunset { get; init; }

    public static TargetFacts Of(string path, NodeSummaries summaries)
    {
        var graph = summaries.Graph;
        var lookup = graph.Set.Find(path);
        if (lookup.Reached is not { } key)
            return new(path, -1, lookup.Outcome);
        var node = graph.NodeOf(key);
        if (lookup.Key is null)
            return new(path, node.File, lookup.Outcome) { IsMissingInBrokenFile = key.Manifest.HasSyntaxErrors };
        return new(path, node.File, lookup.Outcome)
        {
            IsOnCycleAcrossFiles = summaries.Cycles.ComponentOf(node) is { CrossesFiles: true },
            IsOnCycle = summaries.Cycles.ComponentOf(node) is not null,
            Depth = summaries.DepthOf(node),
            Inputs = RenderInputs(summaries.InputsOf(node)),
            CollectionType = KeyValues.CollectionTypeOf(key, graph.Set),
            CompatibleTypes = KeyValues.CompatibleTypesOf(key),
            HasAdjacentPlaceholders = StoreKeyPattern.HasAdjacentPlaceholders(key, graph.Set),
            Deprecated = key.Deprecated,
            Sunset = key.Sunset,
        };
    }

    private static string RenderInputs(Key[] inputs)
    {
        if (inputs == NodeSummaries.ManyInputs)
            return "*";
        var paths = Array.ConvertAll(inputs, input => input.Path);
        Array.Sort(paths, StringComparer.Ordinal);
        return string.Join('\n', paths);
    }
}
