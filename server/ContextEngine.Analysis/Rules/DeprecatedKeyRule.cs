using System.Globalization;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Rules;

internal sealed class DeprecatedKeyRule : Rule
{
    private const int MaxReasonLength = 300;

    public override string Code => "deprecated-key";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A placeholder references a deprecated key.";

    public override string Explanation =>
        """
            The key, or one of its ancestors, has `_state.deprecated`. It still works at run time. From the date in `_state.sunset` (UTC),
            each use is reported as an error, unless `rules` sets a level for this code. Keys within one deprecated branch may still
            reference each other. Uses in application code are reported too, if `code` in the configuration lists its folder.
            """;

    public override string WrongExample =>
        """
            name:
              _state: { deprecated: Use title. }
              _load: { client: State, key: "${title}" }
            title: Shop
            greeting: "Welcome to ${name}"
            """;

    public override string RightExample =>
        """
            name:
              _state: { deprecated: Use title. }
              _load: { client: State, key: "${title}" }
            title: Shop
            greeting: "Welcome to ${title}"
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var placeholder in check.Placeholders)
        {
            if (check.TargetOf(placeholder) is not { IsDeprecated: true } target || !check.CanReport(placeholder))
                continue;
            var key = target.Key;
            if (key.State!.Find(PropertyKind.Deprecated)!.DeclaredOn.Contains(placeholder.DeclaredOn))
                continue;
            check.Report(placeholder, Describe(key, check.Options.Today));
        }
    }

    /// <summary>The report for a use of a deprecated key.</summary>
    public static RuleReport Describe(Key key, DateOnly today)
    {
        var isPastSunset = key.Sunset <= today;
        var day = key.Sunset?.ToString("O", CultureInfo.InvariantCulture);
        var sunset = day switch
        {
            null => "",
            _ when isPastSunset => $", and its sunset date was {day}",
            _ => $", and using it is an error from {day}",
        };
        return new($"{MessageText.Code(key)} is deprecated{sunset}.", HelpFor(key))
        {
            Tags = DiagnosticTags.Deprecated,
            Severity = isPastSunset ? Severity.Error : null,
        };
    }

    private static string HelpFor(Key key) =>
        KeyContract.DeprecationOf(key)?.ReplaceLineEndings(" ") switch
        {
            null => "Use another key.",
            { Length: > MaxReasonLength } reason => Phrases.Shorten(reason, MaxReasonLength),
            var reason => reason,
        };
}
