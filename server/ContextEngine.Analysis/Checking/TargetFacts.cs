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
    public bool IsLostInBrokenFile { get; init; }

    /// <summary>A cycle across files can change in any of them, so it always counts as changed.</summary>
    public bool IsOnCycleAcrossFiles { get; init; }

    public bool IsOnCycle { get; init; }

    public int Depth { get; init; }

    public string Inputs { get; init; } = "";

    public ValueTypes? CollectionType { get; init; }

    public ValueTypes Fits { get; init; }

    public string? Deprecated { get; init; }

    public DateOnly? Sunset { get; init; }

    public static TargetFacts Of(string path, Summaries summaries)
    {
        var graph = summaries.Graph;
        var lookup = graph.Set.Find(path);
        if (lookup.Reached is not { } key)
            return new(path, -1, lookup.Outcome);
        var node = graph.NodeOf(key);
        if (lookup.Key is null)
            return new(path, node.File, lookup.Outcome) { IsLostInBrokenFile = key.Manifest.IsBroken };
        return new(path, node.File, lookup.Outcome)
        {
            IsOnCycleAcrossFiles = summaries.Cycles.TangleOf(node) is { CrossesFiles: true },
            IsOnCycle = summaries.Cycles.TangleOf(node) is not null,
            Depth = summaries.DepthOf(node),
            Inputs = Spell(summaries.InputsOf(node)),
            CollectionType = KeyValues.CollectionTypeOf(key, graph.Set),
            Fits = KeyValues.TypesThatFit(key),
            Deprecated = key.Deprecated,
            Sunset = key.Sunset,
        };
    }

    private static string Spell(Key[] inputs)
    {
        if (inputs == Summaries.ManyInputs)
            return "*";
        var paths = Array.ConvertAll(inputs, input => input.Path);
        Array.Sort(paths, StringComparer.Ordinal);
        return string.Join('\n', paths);
    }
}
