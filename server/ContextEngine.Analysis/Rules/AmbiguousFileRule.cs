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

    public override string Wrong =>
        """
            # shop.yml
            currency: EUR

            # shop.yaml
            country: DE
            """;

    public override string Right =>
        """
            # shop.yml
            currency: EUR
            country: DE
            """;

    public override RuleNeeds Needs => RuleNeeds.Nothing;

    public override void Check(FileCheck check)
    {
        var manifest = check.Manifest;
        if (!check.Files.IsAmbiguous(manifest.Name))
            return;
        var twins = Array.FindAll(check.Files.Named(manifest.Name), other => other != manifest);
        check.Report(
            FileCheck.SpanOf(manifest.Root),
            new(
                $"{Wording.List(twins.Select(twin => twin.FileName).Prepend(manifest.FileName))} have the same name apart from the extension, "
                    + $"so nothing under {Wording.Code(manifest.Name)} can be evaluated.",
                "Merge the files, or rename one."
            )
            {
                Related = Array.ConvertAll(twins, twin => check.Related(twin.Root, "This file has the same name.")),
            }
        );
    }
}
