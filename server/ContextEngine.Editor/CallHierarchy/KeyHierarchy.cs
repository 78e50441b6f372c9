using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.CallHierarchy;

/// <summary>A key that directly depends on a given key, or that the given key directly depends on.</summary>
/// <param name="Key">The related key.</param>
/// <param name="Reason">The kinds of dependency, such as <c>store, load</c>.</param>
/// <param name="Spans">The spans of the placeholders, in the dependent key's file.</param>
internal sealed record RelatedKey(Key Key, string Reason, IReadOnlyList<TextSpan> Spans);

/// <summary>The call hierarchy of keys: "depends on" and "used by". Inherited placeholders count for each key that inherits them.</summary>
internal static class KeyHierarchy
{
    public static List<RelatedKey> DependsOn(DependencyGraph graph, Key key) =>
        Grouped(graph.DependenciesOf(key), dependency => dependency.To);

    public static List<RelatedKey> UsedBy(DependencyGraph graph, Key key) =>
        Grouped(graph.DependentsOf(key), dependency => dependency.From);

    private static List<RelatedKey> Grouped(Dependency[] dependencies, Func<Dependency, Key> otherEnd) =>
        [
            .. dependencies.GroupBy(otherEnd, (key, all) =>
                new RelatedKey(
                    key,
                    string.Join(", ", all.Select(dependency => dependency.Kind.ToString().ToLowerInvariant()).Distinct()),
                    [.. all.Select(dependency => dependency.Via?.Span ?? dependency.To.NameSpan).Distinct()]
                )
            ),
        ];
}
