using System.Text.RegularExpressions;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

/// <summary>Holds the manual, the schema and the examples in step with the table of rules.</summary>
public partial class ManualTests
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
    public void The_wrong_example_earns_its_code_alone_and_the_right_one_nothing(string code)
    {
        var rule = RuleTable.Named(code);

        Assert.Equal([(code, rule.Level)], Checks.Of(rule.Wrong).Select(found => (found.Code, found.Severity)).Distinct());
        Assert.Empty(Checks.Of(rule.Right));
    }

    [Fact]
    public void The_manual_is_what_the_rules_say()
    {
        var page = Repository.Page("diagnostics");

        Generated.Verify("docs/diagnostics.md", page[..page.IndexOf(GeneratedFromHere, StringComparison.Ordinal)] + Reference());
    }

    [Fact]
    public void The_examples_of_a_sound_set_are_silent()
    {
        Assert.Empty(Checks.Of(Example("multi-tenant")));
        Assert.Empty(Checks.Of(Example("context-dialect")));
    }

    [Fact]
    public void The_tour_of_mistakes_shows_what_its_comments_say()
    {
        var set = Example("mistakes");
        // A comment stands above its mistake, or is the first line where that is the whole file.
        var promised =
            from manifest in set.Manifests
            from comment in manifest.Syntax.Comments
            let code = CodeInComment().Match(manifest.Text[comment].ToString()).Groups[1].Value
            where RuleTable.Named(code) is not null
            select (manifest.Path, code == "ambiguous-file" ? 0 : manifest.Text.LineOf(comment.Start) + 1, code);

        Assert.Equal(promised, Checks.Of(set).Select(found => (found.Place.Path, found.Place.Start.Line, found.Code)));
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
            {rule.Wrong}
            ```

            Right:

            ```yaml
            {rule.Right}
            ```

            """;

    private static string LevelOf(Rule rule) => rule.Level.ToString().ToLowerInvariant();

    [GeneratedRegex("^# ([a-z-]+): ")]
    private static partial Regex CodeInComment();
}
