using System.Buffers;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>Finds what a wrong name probably meant. One serves a file, and gives up once that has had its share of time.</summary>
internal sealed class Suggestions
{
    private static readonly SearchValues<char> SpecialInYaml = SearchValues.Create("\"'\\:#,[]");

    private int _candidatesLeft = 2_000_000;

    /// <summary>Where a placeholder's path is, without the brackets.</summary>
    public static TextSpan PathSpan(Placeholder placeholder) => placeholder.Scalar.SourceSpan(placeholder.Start + 2, placeholder.End - 1);

    /// <summary>The replacement of a span, if there is anything to suggest.</summary>
    public static Remedy[] Replacing(TextSpan span, string? text) =>
        text is null ? [] : [new Remedy.Replace($"Change to `{text}`", span, text)];

    /// <summary>The replacement of a short path by the one that it means, if a placeholder can spell that.</summary>
    public static Remedy[] WholePath(FileCheck check, Placeholder placeholder)
    {
        var path = placeholder.Path;
        if (!Array.TrueForAll(path.Split('.'), name => DottedName.IsName(name)) || path.AsSpan().ContainsAny(SpecialInYaml))
            return [];
        // Under an anchor, each place of use gives the same text a meaning of its own.
        var keepsMeaning = !check.IsUsedTwice(placeholder) && check.Set.Find(path).Key == placeholder.ShortTarget;
        return [new Remedy.Replace($"Change to `{path}`", PathSpan(placeholder), path) { KeepsMeaning = keepsMeaning }];
    }

    public string? Nearest(IEnumerable<Key> candidates, string name) =>
        NearestName.Among(Affordable(candidates).Select(key => key.Name), name);

    /// <summary>A key elsewhere in the file with the path's last name: the one whose path has the longest end in common with it.</summary>
    public Key? SameName(Manifest manifest, string path, Key except)
    {
        var names = path.Split('.');
        return Affordable(manifest.Keys)
            .Where(key => key.Name == names[^1] && key != except && key.IsReachable)
            .MaxBy(key =>
                Enumerable.Reverse(key.Path.Split('.')).Zip(Enumerable.Reverse(names)).TakeWhile(pair => pair.First == pair.Second).Count()
            );
    }

    /// <summary>
    /// The same, for a path that is right as far as <paramref name="reached"/>. It lacks a level or has one too many: the
    /// <c>id</c> of a user is no guess for that of an order.
    /// </summary>
    public Key? SameNameNear(Key reached, string path, Key except) =>
        SameName(reached.Manifest, path, except) is { Parent: { } parent } found
        && (
            reached.Contains(found)
            || (
                parent.Parent is not null
                && (parent.Contains(reached) || path.EndsWith($".{parent.Name}.{found.Name}", StringComparison.Ordinal))
            )
        )
            ? found
            : null;

    public IEnumerable<T> Affordable<T>(IEnumerable<T> candidates) =>
        candidates.TakeWhile(_ => _candidatesLeft > 0 && _candidatesLeft-- > 0);
}
