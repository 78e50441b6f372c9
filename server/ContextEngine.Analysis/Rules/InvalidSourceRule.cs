using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidSourceRule : Rule
{
    private const string Name = "invalid-source";

    public override string Code => Name;

    public override Severity Level => Severity.Warning;

    public override string Summary => "A schema snapshot, SQL script, API document or data file is damaged or too large.";

    public override string Explanation =>
        """
            The diagnostic is on that file. Until the file is fixed, loads are not checked against it. All other checks still run.
            """;

    public override string WrongExample =>
        """
            # app.yml
            banner:
              _load: { client: File, key: site.json }
            # site.json
            { "text": "Welcome"
            """;

    public override string RightExample =>
        """
            # app.yml
            banner:
              _load: { client: File, key: site.json }
            # site.json
            { "text": "Welcome" }
            """;

    /// <summary>The diagnostic for a file that any rule failed to read, or null if this rule is off.</summary>
    public static Diagnostic? DiagnosticOf(SourceError error, AnalysisOptions options) =>
        options.Levels.GetValueOrDefault(Name, Severity.Warning) is var level and not Severity.Off
            ? new(Name, level, error.Location, error.Message, error.Help)
            : null;

    public override void Check(FileCheck check) { }
}
