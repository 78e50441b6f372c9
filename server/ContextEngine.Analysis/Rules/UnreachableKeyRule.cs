using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnreachableKeyRule : Rule
{
    public override string Code => "unreachable-key";

    public override Severity Level => Severity.Warning;

    public override string Summary => "The name of a key or a file contains a dot, so no path can reach it.";

    public override string Explanation =>
        """
            Dots separate the names in a path. `get` and placeholders read `app.page.size` as `size` under `page`, and fail with
            `KeyNotFound`. If the dot is in a file's name, they fail with `FileNotFound`. Nest the names, or use another character.
            """;

    public override string WrongExample =>
        """
            page.size: 25
            """;

    public override string RightExample =>
        """
            page:
              size: 25
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (!key.Name.Contains('.') || !check.CanReport(FileCheck.SpanOf(key)))
                continue;
            var plain = key.Name.Replace('.', '_');
            check.Report(
                FileCheck.SpanOf(key),
                key.Parent is null
                    ? new(
                        $"The name of {MessageText.Code(check.Manifest.FileName)} has a dot before its extension. Dots separate the names in a path, "
                            + "so no `get` or placeholder can reference its keys.",
                        $"Rename the file, as in {MessageText.Code(plain + check.Manifest.FileName[key.Name.Length..])}."
                    )
                    : new(
                        $"{MessageText.Code(key.Name)} contains a dot. Dots separate the names in a path, so no `get` or placeholder can reference this key.",
                        $"Nest the names, each on its own line, or rename the key to {MessageText.Code(plain)}."
                    )
                    {
                        Fixes = key.Parent.Child(plain) is null && plain[0] != '_' ? RenameFix(key, plain) : [],
                    }
            );
        }
    }

    // Replaces only the name itself, so that any quotes around it stay.
    private static QuickFix[] RenameFix(Key key, string plain)
    {
        var span = key.Entry.Key.SourceSpan(0, key.Name.Length);
        return key.Manifest.Text[span].SequenceEqual(key.Name) ? Suggestions.ReplaceFix(span, plain) : [];
    }
}
