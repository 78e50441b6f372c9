using ContextEngine.Analysis.Checking;

namespace ContextEngine.Analysis.Rules;

internal sealed class AmbiguousFileRule : Rule
{
    public override string Code => "ambiguous-file";

    public override Severity Level => Severity.Error;

    public override string Summary => "Two files, such as shop.yml and shop.yaml, have the same name apart from the extension.";

    public override string Explanation =>
        """
            A file's name without its extension is the first part of its keys' paths. If two files share that name, the engine reads
            neither, and every `get` of their keys fails with `AmbiguousFile`. Merge the files, or rename one.
            """;

    public override string WrongExample =>
        """
            # shop.yml
            currency: EUR

            # shop.yaml
            country: DE
            """;

    public override string RightExample =>
        """
            # shop.yml
            currency: EUR
            country: DE
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.Nothing;

    public override void Check(FileCheck check)
    {
        var manifest = check.Manifest;
        if (!check.Files.IsAmbiguous(manifest.Name))
            return;
        var duplicates = Array.FindAll(check.Files.Named(manifest.Name), other => other != manifest);
        check.Report(
            FileCheck.SpanOf(manifest.Root),
            new(
                $"{MessageText.List(duplicates.Select(duplicate => duplicate.FileName).Prepend(manifest.FileName))} have the same name apart from the extension, "
                    + $"so nothing under {MessageText.Code(manifest.Name)} can be evaluated.",
                "Merge the files, or rename one."
            )
            {
                Related = Array.ConvertAll(duplicates, duplicate => check.Related(duplicate.Root, "This file has the same name.")),
            }
        );
    }
}
