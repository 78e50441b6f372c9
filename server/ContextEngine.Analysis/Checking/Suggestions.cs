using System.Buffers;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>Finds the name that the user probably meant. Each instance has a budget of candidates, which bounds the time for one file.</summary>
internal sealed class Suggestions
{
    private static readonly SearchValues<char> SpecialInYaml = SearchValues.Create("\"'\\:#,[]");

    private int _candidatesLeft = 2_000_000;

    /// <summary>The span of a placeholder's path, without the braces.</summary>
    public static TextSpan PathSpan(Placeholder placeholder) => placeholder.Scalar.SourceSpan(placeholder.Start + 2, placeholder.End - 1);

    /// <summary>A quick fix that replaces the span, or none if <paramref name="text"/> is null.</summary>
    public static QuickFix[] ReplaceFix(TextSpan span, string? text) =>
        text is null ? [] : [new QuickFix.Replace($"Change to `{text}`", span, text)];

    /// <summary>A quick fix that replaces a short path with the absolute path, if that can be written in a placeholder.</summary>
    public static QuickFix[] AbsolutePathFix(FileCheck check, Placeholder placeholder)
    {
        var path = placeholder.Path;
        if (!Array.TrueForAll(path.Split('.'), name => DottedName.IsName(name)) || path.AsSpan().ContainsAny(SpecialInYaml))
            return [];
        // Under an anchor, the same short path resolves to a different key at each use.
        var keepsMeaning = !check.IsUsedTwice(placeholder) && check.Files.Find(path).Key == placeholder.ShortTarget;
        return [new QuickFix.Replace($"Change to `{path}`", PathSpan(placeholder), path) { KeepsMeaning = keepsMeaning }];
    }

    public string? Nearest(IEnumerable<Key> candidates, string name) =>
        NearestName.Among(WithinBudget(candidates).Select(key => key.Name), name);

    /// <summary>A key in the file with the same last name as the path. Of several, the one with the longest common path suffix.</summary>
    public Key? SameName(Manifest manifest, string path, Key except)
    {
        var names = path.Split('.');
        return WithinBudget(manifest.Keys)
            .Where(key => key.Name == names[^1] && key != except && key.IsReachable)
            .MaxBy(key =>
                Enumerable.Reverse(key.Path.Split('.')).Zip(Enumerable.Reverse(names)).TakeWhile(pair => pair.First == pair.Second).Count()
            );
    }

    /// <summary>
    /// Like <see cref="SameName"/>, for a path that is valid up to <paramref name="reached"/>. It accepts only a key that suggests a missing
    /// or extra level: the <c>id</c> of a user is not a good suggestion for the <c>id</c> of an order.
    /// </summary>
    public Key? SameNameNear(Key reached, string path, Key except)
    {
        if (SameName(reached.Manifest, path, except) is not { Parent: { } parent } found)
            return null;
        if (reached.Contains(found))
            return found;
        if (parent.Parent is null)
            return null;
        return parent.Contains(reached) || path.EndsWith($".{parent.Name}.{found.Name}", StringComparison.Ordinal) ? found : null;
    }

    /// <summary>The candidates, until the budget is used up.</summary>
    public IEnumerable<T> WithinBudget<T>(IEnumerable<T> candidates) =>
        candidates.TakeWhile(_ => _candidatesLeft > 0 && _candidatesLeft-- > 0);
}
