using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>Finds the dependents and uses of a key. It indexes only the files that refer to that key's file.</summary>
internal sealed class ReverseIndex(SetGraph graph)
{
    private readonly Dictionary<int, ILookup<Key, Dependency>> _dependents = [];
    private readonly Dictionary<int, ILookup<Key?, Placeholder>> _uses = [];
    private ILookup<string, int>? _referringFiles;

    public Dependency[] DependentsOf(Key key) => [.. FilesThatMayReferTo(key).SelectMany(file => DependentsIn(file)[key])];

    public Placeholder[] UsesOf(Key key) => [.. FilesThatMayReferTo(key).SelectMany(file => UsesIn(file)[key])];

    private IEnumerable<int> FilesThatMayReferTo(Key key)
    {
        _referringFiles ??= Enumerable
            .Range(0, graph.FileCount)
            .SelectMany(
                file => graph[file].Imports.Select(path => path.Split('.', 2)[0]).Append(graph[file].Manifest.Name).Distinct(),
                (file, name) => (file, name)
            )
            .ToLookup(pair => pair.name, pair => pair.file);
        return _referringFiles[key.Manifest.Name];
    }

    private ILookup<Key, Dependency> DependentsIn(int file) =>
        _dependents.GetValueOrDefault(file)
        ?? (_dependents[file] = graph[file].Manifest.Keys.SelectMany(graph.DependenciesOf).ToLookup(dependency => dependency.To));

    private ILookup<Key?, Placeholder> UsesIn(int file) =>
        _uses.GetValueOrDefault(file)
        ?? (_uses[file] = graph[file].Manifest.Placeholders.ToLookup(placeholder => graph.KeyAt(graph.Follow(file, placeholder))));
}
