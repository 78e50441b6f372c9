using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownKeyRule : Rule
{
    public override string Code => "unknown-key";

    public override Severity Level => Severity.Error;

    public override string Summary => "A placeholder names a key that is not declared.";

    public override string Explanation =>
        """
            A key that needs the placeholder fails with `KeyNotFound`. A path without a dot means a sibling of the key that it is written
            on, or else a child. Only declared keys have paths: to name a field of a loaded value, write its name under the key.
            """;

    public override string Wrong =>
        """
            user_id: 7
            label: "User ${user_di}"
            """;

    public override string Right =>
        """
            user_id: 7
            label: "User ${user_id}"
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.IsMalformed || check.TargetOf(placeholder) is not null)
                continue;
            if (LastKeyOnPath(check, placeholder) is not { } reached)
                continue;
            var mayBeLost = reached.Manifest == check.Manifest ? check.Damage.MayHaveLostParts(reached) : reached.Manifest.IsBroken;
            if (mayBeLost || !check.Admits(placeholder))
                continue;

            var rest =
                placeholder.IsShort || reached.Path.Length == 0 ? placeholder.Written : placeholder.Written[(reached.Path.Length + 1)..];
            var name = rest.Split('.', 2)[0];
            // A name such as `_id` is written there, and reported there.
            if (
                name[0] == '_'
                && Array.Exists(reached.Manifest.UnknownBlocks, block => block.WrittenOn == reached && block.Entry.Name == name)
            )
                continue;
            check.Report(placeholder, Describe(check, placeholder, reached, rest, suggestions ??= new()));
        }
    }

    /// <summary>How far the path leads. Null where it names no file, which another rule reports.</summary>
    private static Key? LastKeyOnPath(FileCheck check, Placeholder placeholder)
    {
        var lookup = check.Files.Find(placeholder);
        if (lookup.Reached is { } reached)
            return reached;
        return placeholder.IsShort && lookup.Outcome == LookupOutcome.UnknownFile ? placeholder.WrittenOn : null;
    }

    private static Finding Describe(FileCheck check, Placeholder placeholder, Key reached, string rest, Suggestions suggestions)
    {
        var name = rest.Split('.', 2)[0];
        var here = placeholder.WrittenOn;
        var owner = reached.Parent is null ? Wording.Code(reached.Manifest.FileName) : Wording.Code(reached);
        var message = placeholder.IsShort
            ? $"No key beside or under {Wording.Code(here)} is called {Wording.Code(name)}, so {Wording.Code(placeholder)} cannot be resolved."
            : $"{owner} has no key {Wording.Code(name)}, so {Wording.Code(placeholder)} cannot be resolved.";
        if (rest != name && reached.Child(rest) is { } dotted)
        {
            return new(message, $"{Wording.Code(rest)} is written as one name. Nest its parts, so that a path leads to it.")
            {
                Related = [check.Related(dotted, "This name has a dot.")],
            };
        }

        var candidates = (placeholder.IsShort ? reached.Children.Concat(here.Children) : reached.Children).Where(key => key != here);
        var meant =
            suggestions.Nearest(candidates, name) is { } nearest && DottedName.IsName(nearest)
                ? placeholder.Written[..^rest.Length] + nearest + rest[name.Length..]
            : placeholder.IsShort ? suggestions.SameName(reached.Manifest, placeholder.Written, except: here)?.Path
            : suggestions.SameNameNear(reached, placeholder.Written, except: here)?.Path;
        var path = placeholder.IsShort ? $"{reached.Path}.{name}" : placeholder.Written;
        var help =
            meant is not null ? $"Did you mean {Wording.Code(meant)}?"
            : name.Contains(":-") ? "A placeholder has no fallback of its own. Give the key that it names a default."
            : name == placeholder.Written && IsLikeVariable(name)
                ? $"A placeholder names a key, never an environment variable. Declare a key whose `{check.Dialect.LoadBlock}` uses `Env`, and name that."
            : placeholder.IsShort ? "Declare it, or write the whole path, which starts with the name of a file."
            : reached.IsLeaf ? $"Declare it under {owner}: only declared keys have paths."
            : $"Declare it there, or use {Wording.List(reached.Children.Select(child => child.Name), "or")}.";
        return new(message, help)
        {
            Remedies = [.. Suggestions.Replacing(Suggestions.PathSpan(placeholder), meant), new Remedy.CreateKey(path)],
        };
    }

    private static bool IsLikeVariable(string name) =>
        name.StartsWith("env:", StringComparison.Ordinal)
        || (name is [>= 'A' and <= 'Z', _, ..] && name.All(character => character is (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_'));
}
