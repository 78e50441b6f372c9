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

    public override string WrongExample =>
        """
            # shop.yml
            user:
              id: 7
            label: "User ${user.id}"
            """;

    public override string RightExample =>
        """
            # shop.yml
            user:
              id: 7
            label: "User ${shop.user.id}"
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        Suggestions? suggestions = null;
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.IsMalformed || placeholder.IsShort || check.TargetOf(placeholder) is not null)
                continue;
            if (check.Files.Find(placeholder).Outcome != LookupOutcome.UnknownFile || !check.CanReport(placeholder))
                continue;
            var name = placeholder.WrittenPath[..placeholder.WrittenPath.IndexOf('.')];
            // A line that failed to parse may be the one that selects the `context` dialect, whose paths have no file name.
            if (check.ParseErrors.HasUnparsedText && check.Manifest.Root.Child(name) is not null)
                continue;

            var suggestion = SuggestPath(check, placeholder, name, suggestions ??= new());
            var files = check.Files.Names;
            check.Report(
                placeholder,
                new(
                    $"There is no manifest {MessageText.Code($"{name}.yml")}, so {MessageText.Code(placeholder)} cannot be resolved. "
                        + "A path with a dot starts with the name of a file.",
                    HelpFor(name, suggestion, files)
                )
                {
                    Fixes =
                    [
                        .. Suggestions.ReplaceFix(Suggestions.PathSpan(placeholder), suggestion),
                        new QuickFix.CreateFile(placeholder.WrittenPath),
                    ],
                }
            );
        }
    }

    private static string HelpFor(string name, string? suggestion, IEnumerable<string> files)
    {
        if (suggestion is not null)
            return $"Did you mean {MessageText.Code(suggestion)}?";
        return name is "env"
            ? "To read environment variables, create that file and give its keys a `_load` that uses `Env`."
            : $"Create that file, or start the path with {MessageText.List(files, "or")}.";
    }

    private static string? SuggestPath(FileCheck check, Placeholder placeholder, string name, Suggestions suggestions)
    {
        var written = placeholder.WrittenPath;
        for (var above = placeholder.DeclaredOn; above is not null; above = above.Parent)
        {
            if (above.Child(name) is not null && check.Files.Find($"{above.Path}.{written}").Key is { } found)
                return found.Path;
        }
        var corrected = NearestName.Among(suggestions.WithinBudget(check.Files.Names), name) is { } nearest
            ? nearest + written[name.Length..]
            : null;
        if (corrected is not null && check.Files.Find(corrected).Key is not null)
            return corrected;
        var prefixed = suggestions
            .WithinBudget(check.Files.All)
            .Where(file => file.Root.Child(name) is not null)
            .Select(file => $"{file.Name}.{written}")
            .ToList();
        return prefixed.Find(path => check.Files.Find(path).Key is not null) ?? corrected ?? prefixed.FirstOrDefault();
    }
}
