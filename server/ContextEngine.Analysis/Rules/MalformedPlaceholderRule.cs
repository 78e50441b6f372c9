using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class MalformedPlaceholderRule : Rule
{
    public override string Code => "malformed-placeholder";

    public override Severity Level => Severity.Error;

    public override string Summary => "A placeholder is unclosed or empty, or does not contain a valid path.";

    public override string Explanation =>
        """
            A placeholder is `${`, names joined by single dots, and `}`. A name cannot contain white space or any of `. $ { } < >`. There
            is no escape for a literal `${`. Evaluating a malformed placeholder fails with `UnresolvedPlaceholder`.
            """;

    public override string WrongExample =>
        """
            name: Ada
            greeting: "Hello ${ name }"
            """;

    public override string RightExample =>
        """
            name: Ada
            greeting: "Hello ${name}"
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var placeholder in check.Placeholders)
        {
            if (!placeholder.IsMalformed || !check.CanReport(placeholder))
                continue;
            // The message does not quote the text, because a stray `${` is often part of a password.
            var (what, help) = placeholder.Error switch
            {
                PlaceholderError.Unclosed => ("has no closing brace", "End it with `}`. There is no escape for a literal `${`."),
                PlaceholderError.Empty => ("is empty", "Put the path of a key between the braces, as in `${request.user_id}`."),
                PlaceholderError.EmptyName => ("has an empty name", "Write single dots, and only between names."),
                PlaceholderError.WhiteSpace => ("contains white space", "Write only the path, as in `${request.user_id}`."),
                _ when HasTwoBraces(placeholder) => ("has two pairs of braces", "Write one pair, as in `${request.user_id}`."),
                _ => ("contains an invalid character", "A name cannot contain any of `$ { } < >`, and placeholders cannot be nested."),
            };
            check.Report(
                placeholder,
                new($"This placeholder {what}, so evaluating it fails with `UnresolvedPlaceholder`.", help)
                {
                    Fixes = FixFor(placeholder) is { } fix ? [fix] : [],
                }
            );
        }
    }

    private static QuickFix.Replace? FixFor(Placeholder placeholder)
    {
        var hasTwoBraces = HasTwoBraces(placeholder);
        var names = placeholder
            .WrittenPath[(hasTwoBraces ? 1 : 0)..]
            .Split('.', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (names.Length == 0 || !Array.TrueForAll(names, name => DottedName.IsName(name)))
            return null;
        if (placeholder.Error == PlaceholderError.Unclosed && placeholder.Scalar.Value.AsSpan(placeholder.End) is ['$' or '>', ..])
            return null;
        var title = placeholder.Error switch
        {
            PlaceholderError.Unclosed => "Close the placeholder",
            PlaceholderError.WhiteSpace => "Remove the white space",
            _ => hasTwoBraces ? "Use one pair of braces" : "Remove the empty name",
        };
        var span = placeholder.Scalar.SourceSpan(placeholder.Start, placeholder.End + (hasTwoBraces ? 1 : 0));
        return new(title, span, $"${{{string.Join('.', names)}}}");
    }

    // `${{ name }}`, the syntax of GitHub Actions.
    private static bool HasTwoBraces(Placeholder placeholder) =>
        placeholder.WrittenPath is ['{', ..] && placeholder.Scalar.Value.AsSpan(placeholder.End) is ['}', ..];
}
