using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownFileRule : Rule
{
    public override string Code => "unknown-file";

    public override Severity Level => Severity.Error;

    public override string Summary => "A placeholder's path does not start with the name of a manifest.";

    public override string Explanation =>
        """
            A path with a dot is absolute: it starts with the name of a file in the same folder, even if the key is in the current file.
            Evaluating the placeholder fails with `FileNotFound`.
            """;

    public override string Wrong =>
        """
            # shop.yml
            user:
              id: 7
            label: "User ${user.id}"
            """;

    public override string Right =>
        """
            # shop.yml
            user:
              id: 7
            label: "User ${shop.user.id}"
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.IsMalformed || placeholder.IsShort || check.TargetOf(placeholder) is not null)
                continue;
            if (check.Files.Find(placeholder).Outcome != LookupOutcome.UnknownFile || !check.Admits(placeholder))
                continue;
            var name = placeholder.Written[..placeholder.Written.IndexOf('.')];
            // A line that failed to parse may be the one that selects the `context` dialect, whose paths have no file name.
            if (check.Damage.LostText && check.Manifest.Root.Child(name) is not null)
                continue;

            var meant = Meant(check, placeholder, name, suggestions ??= new());
            var files = check.Files.Names;
            check.Report(
                placeholder,
                new(
                    $"There is no manifest {Wording.Code($"{name}.yml")}, so {Wording.Code(placeholder)} cannot be resolved. "
                        + "A path with a dot starts with the name of a file.",
                    HelpFor(name, meant, files)
                )
                {
                    Remedies =
                    [
                        .. Suggestions.Replacing(Suggestions.PathSpan(placeholder), meant),
                        new Remedy.CreateFile(placeholder.Written),
                    ],
                }
            );
        }
    }

    private static string HelpFor(string name, string? meant, IEnumerable<string> files)
    {
    if (meant is not null)
    return $"Did you mean {Wording.Code(meant)}?";
    return name is "env"
    ? "To read environment variables, create that file and give its keys a `_load` that uses `Env`."
    : $"Create that file, or start the path with {Wording.List(files, "or")}.";
    }

    private static string? Meant(FileCheck check, Placeholder placeholder, string name, Suggestions suggestions)
    {
        var written = placeholder.Written;
        for (var above = placeholder.WrittenOn; above is not null; above = above.Parent)
        {
            if (above.Child(name) is not null && check.Files.Find($"{above.Path}.{written}").Key is { } found)
                return found.Path;
        }
        var respelled = NearestName.Among(suggestions.Affordable(check.Files.Names), name) is { } nearest
            ? nearest + written[name.Length..]
            : null;
        if (respelled is not null && check.Files.Find(respelled).Key is not null)
            return respelled;
        var prefixed = suggestions
            .Affordable(check.Files.All)
            .Where(file => file.Root.Child(name) is not null)
            .Select(file => $"{file.Name}.{written}")
            .ToList();
        return prefixed.Find(path => check.Files.Find(path).Key is not null) ?? respelled ?? prefixed.FirstOrDefault();
    }
}
