using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownKeyRule : Rule
{
    public override string Code => "unknown-key";

    public override Severity Level => Severity.Error;

    public override string Summary => "A placeholder references a key that is not declared.";

    public override string Explanation =>
        """
            Evaluating the placeholder fails with `KeyNotFound`. A path without a dot refers to a sibling of the key that it is written on,
            or else to a child. Only declared keys have paths: to reference a field of a loaded value, declare it under the key.
            A key in application code is checked too, if `code` in the configuration lists its folder.
            """;

    public override string WrongExample =>
        """
            user_id: 7
            label: "User ${user_di}"
            """;

    public override string RightExample =>
        """
            user_id: 7
            label: "User ${user_id}"
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.IsMalformed || check.TargetOf(placeholder) is not null)
                continue;
            if (LastKeyOnPath(check, placeholder) is not { } reached)
                continue;
            var mayBeLost =
                reached.Manifest == check.Manifest ? check.ParseErrors.MayBeIncomplete(reached) : reached.Manifest.HasSyntaxErrors;
            if (mayBeLost || !check.CanReport(placeholder))
                continue;

            var rest =
                placeholder.IsShort || reached.Path.Length == 0
                    ? placeholder.WrittenPath
                    : placeholder.WrittenPath[(reached.Path.Length + 1)..];
            var name = rest.Split('.', 2)[0];
            // A key such as `_id` is already reported as `unknown-block` where it is declared.
            if (
                name[0] == '_'
                && Array.Exists(reached.Manifest.UnknownBlocks, block => block.DeclaredOn == reached && block.Entry.Name == name)
            )
                continue;
            check.Report(placeholder, Describe(check, placeholder, reached, rest, suggestions ??= new()));
        }
    }

    /// <summary>How messages name the key that lacks a child: by its path, or by its file if it is a root.</summary>
    public static string NameOf(Key reached) => MessageText.Code(reached.Parent is null ? reached.Manifest.FileName : reached.Path);

    /// <summary>The help for a missing child when there is no name to suggest.</summary>
    public static string HelpUnder(Key reached) =>
        reached.IsLeaf
            ? $"Declare it under {NameOf(reached)}: only declared keys have paths."
            : $"Declare it there, or use {MessageText.List(reached.Children.Select(child => child.Name), "or")}.";

    /// <summary>The deepest key on the path that exists. Null if the file does not exist, which <c>unknown-file</c> reports.</summary>
    private static Key? LastKeyOnPath(FileCheck check, Placeholder placeholder)
    {
        var lookup = check.Files.Find(placeholder);
        if (lookup.Reached is { } reached)
            return reached;
        return placeholder.IsShort && lookup.Outcome == LookupOutcome.UnknownFile ? placeholder.DeclaredOn : null;
    }

    private static RuleReport Describe(FileCheck check, Placeholder placeholder, Key reached, string rest, Suggestions suggestions)
    {
        var name = rest.Split('.', 2)[0];
        var here = placeholder.DeclaredOn;
        var owner = NameOf(reached);
        var message = placeholder.IsShort
            ? $"{MessageText.Code(here)} has no sibling or child named {MessageText.Code(name)}, so {MessageText.Code(placeholder)} cannot be resolved."
            : $"{owner} has no key {MessageText.Code(name)}, so {MessageText.Code(placeholder)} cannot be resolved.";
        if (rest != name && reached.Child(rest) is { } dotted)
        {
            return new(message, $"{MessageText.Code(rest)} is declared as a single name. Declare its parts as nested keys.")
            {
                Related = [check.Related(dotted, "This name contains a dot.")],
            };
        }

        var suggestion = SuggestPath(placeholder, reached, rest, suggestions);
        var path = placeholder.IsShort ? $"{reached.Path}.{name}" : placeholder.WrittenPath;
        return new(message, Help())
        {
            Fixes = [.. Suggestions.ReplaceFix(Suggestions.PathSpan(placeholder), suggestion), new QuickFix.CreateKey(path)],
        };

        string Help()
        {
            if (suggestion is not null)
                return $"Did you mean {MessageText.Code(suggestion)}?";
            if (name.Contains(":-"))
                return "A placeholder cannot have a fallback value. Give the referenced key a default instead.";
            if (name == placeholder.WrittenPath && IsLikeVariable(name))
                return $"A placeholder references a key, not an environment variable. Declare a key whose `{check.Dialect.LoadBlock}` uses `Env`, and reference that.";
            if (placeholder.IsShort)
                return "Declare it, or write the full path, which starts with the name of a file.";
            return HelpUnder(reached);
        }
    }

    /// <summary>The path that was probably intended: a near miss of the unknown name, or a key with that name elsewhere in the file.</summary>
    private static string? SuggestPath(Placeholder placeholder, Key reached, string rest, Suggestions suggestions)
    {
        var name = rest.Split('.', 2)[0];
        var here = placeholder.DeclaredOn;
        var candidates = (placeholder.IsShort ? reached.Children.Concat(here.Children) : reached.Children).Where(key => key != here);
        if (suggestions.Nearest(candidates, name) is { } nearest && DottedName.IsName(nearest))
            return placeholder.WrittenPath[..^rest.Length] + nearest + rest[name.Length..];
        return placeholder.IsShort
            ? suggestions.SameName(reached.Manifest, placeholder.WrittenPath, except: here)?.Path
            : suggestions.SameNameNear(reached, placeholder.WrittenPath, except: here)?.Path;
    }

    private static bool IsLikeVariable(string name) =>
        name.StartsWith("env:", StringComparison.Ordinal)
        || (name is [>= 'A' and <= 'Z', _, ..] && name.All(character => character is (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_'));
}
