using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

/// <summary>Keeps the manual and the examples in sync with the rules.</summary>
public class ManualTests
{
    private const string GeneratedFromHere =
        "<!-- The rest is generated from the rules: run the Analysis tests with UPDATE_GENERATED=1. -->";

    public static TheoryData<string> Codes => [.. RuleTable.All.Select(rule => rule.Code)];

    [Fact]
    public void Each_rule_is_in_the_table_under_a_code_of_its_own()
    {
        var rules = typeof(Rule).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Rule)) && !type.IsAbstract);

        Assert.Equal(rules.Select(type => type.Name).Order(), RuleTable.All.Select(rule => rule.GetType().Name).Order());
        Assert.Distinct(RuleTable.All.Select(rule => rule.Code));
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void The_wrong_example_triggers_only_its_rule_and_the_right_one_none(string code)
    {
        var rule = RuleTable.Named(code);

        Assert.Equal([(code, rule.Level)], Checks.Of(rule.WrongExample).Select(found => (found.Code, found.Severity)).Distinct());
        Assert.Empty(Checks.Of(rule.RightExample));
    }

    [Fact]
    public void The_manual_is_up_to_date_with_the_rules()
    {
        var page = Repository.Page("diagnostics");

        Generated.Verify("docs/diagnostics.md", page[..page.IndexOf(GeneratedFromHere, StringComparison.Ordinal)] + Reference());
    }

    [Fact]
    public void The_valid_example_sets_have_no_diagnostics()
    {
        Assert.Empty(Checks.Of(Example("multi-tenant")));
        Assert.Empty(Checks.Of(Example("context-dialect")));
    }

    private static ManifestSet Example(string name) =>
        new(
            Directory
                .GetFiles(Repository.PathOf($"manifests-examples/{name}"), "*.y*ml")
                .Select(path => Fixture.Compile(Path.GetFileName(path), File.ReadAllText(path)))
        );

    private static string Reference() =>
        $"""
            {GeneratedFromHere}

            | code | level | meaning |
            |---|---|---|
            {string.Join('\n', RuleTable.All.Select(rule => $"| [`{rule.Code}`](#{rule.Code}) | {LevelOf(rule)} | {rule.Summary} |"))}
            {string.Concat(RuleTable.All.Select(Section))}
            """.ReplaceLineEndings("\n");

    private static string Section(Rule rule) =>
        $"""

            ### {rule.Code}

            {rule.Summary}

            {rule.Explanation}

            Wrong:

            ```yaml
            {rule.WrongExample}
            ```

            Right:

            ```yaml
            {rule.RightExample}
            ```

            """;

    private static string LevelOf(Rule rule) => rule.Level.ToString().ToLowerInvariant();
}
