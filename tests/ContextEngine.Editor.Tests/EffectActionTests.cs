using ContextEngine.Analysis;
using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.Fixes;

namespace ContextEngine.Editor.Tests;

public sealed class EffectActionTests
{
    private const string Source = "\n# db.yml\nrow: { _store: { client: KVS, key: 'r:1' }, _load: { client: File, key: f } }";
    private const string All = "# effect: kvs<r:1> file<f> write<kvs:r:1>";

    [Theory]
    [InlineData("Declare the effects of `b`", "a:\n  # Words.\n  b‸: ${db.row}", $"a:\n  # Words.\n  {All}\n  b: ${{db.row}}")]
    [InlineData("Declare the effects of `a`", "a: 1‸", "# effect: none\na: 1")]
    [InlineData(
        "Declare the effects of `a`",
        "# context-engine: ignore[no-source]\na‸:",
        "# effect: none\n# context-engine: ignore[no-source]\na:"
    )]
    [InlineData("Declare the effects of this file", "a‸: 1\nb: ${db.row}", $"{All}\n\na: 1\nb: ${{db.row}}")]
    [InlineData(
        "Update the effect comment of this file",
        "# Words.\n# effect: ‸none\n\nb: ${db.row}",
        $"# Words.\n{All}\n\nb: ${{db.row}}"
    )]
    [InlineData("Update the effect comment of `a`", "# effect: fiel<f>\na‸: ${db.row}", $"{All}\na: ${{db.row}}")]
    [InlineData(
        "Update the effect comment of `a`",
        "# effect: kvs<r:*> # why\n# Words.\n# effect: env<GONE> write<*>‸\na: ${db.row}",
        "# effect: kvs<r:*> file<f> write<*> # why\n# Words.\na: ${db.row}"
    )]
    public void The_comment_is_written_above_its_key_or_at_the_top_of_the_file(string title, string before, string after)
    {
        foreach (var newLine in (string[])["\n", "\r\n"])
        {
            var (fixture, expected) = (new Fixture(before + Source, newLine), new Fixture(after + Source, newLine));
            fixture.AssertBecomes([Assert.Single(ActionsOf(fixture), fix => fix.Title == title).Edits], expected);
            Assert.Empty(DiagnosticsOf(expected));
        }
    }

    [Theory]
    [InlineData($"x: 1\n{All}\na‸: ${{db.row}}")]
    [InlineData("x: 1\na:\n  _st‸ate: { default: 1 }")]
    [InlineData("x: 1\n# Wor‸ds.\na: 1")]
    public void Nothing_is_offered_where_there_is_nothing_to_write(string text) => Assert.Empty(ActionsOf(new(text + Source)));

    [Fact]
    public void The_quick_fix_only_adds()
    {
        var fixture = new Fixture("# effect: env<SPARE> kvs<*> write<*>\na: ${db.row}" + Source);
        var fix = QuickFixes.For(fixture.Set, fixture["app.yml"], Assert.Single(DiagnosticsOf(fixture)))[0];

        Assert.Equal("Add `file<f>` to the effect comment", fix.Title);
        Assert.StartsWith("# effect: kvs<*> file<f> env<SPARE> write<*>\na:", fix.Edits.Apply().Content);
    }

    [Fact]
    public void A_long_list_takes_several_lines()
    {
        var map = string.Join(", ", Enumerable.Range(0, 40).Select(i => $"v{i}: VARIABLE_{i}"));
        var text = ActionsOf(new($"a:\n  b‸: {{ _load: {{ client: Env, map: {{ {map} }} }} }}"))[0].Edits.Apply().Content;

        Assert.All(text.Split('\n')[1..^2], line => Assert.Matches("^  # effect: env<.{1,104}$", line));
        Assert.Empty(DiagnosticsOf(new(text)));
    }

    private static List<Fix> ActionsOf(Fixture fixture) =>
        EffectActions.At(DependencyGraph.Of(fixture.Set), fixture.CursorManifest, fixture.Cursor);

    private static Diagnostic[] DiagnosticsOf(Fixture fixture) => SetAnalysis.Of(fixture.Set, AnalysisOptions.Default).DiagnosticsAt(0);
}
