namespace ContextEngine.Analysis.Tests;

/// <summary>Advice that a healthy manifest may have on every record must not make each edit check the whole file.</summary>
public class LocalReportTests
{
    [Theory]
    [InlineData(50, "more: 1\n", 50)]
    [InlineData(1100, "more: 1\n", 1000)]
    public void Records_without_a_ttl_keep_their_advice_and_are_not_compiled_again(int records, string added, int expected)
    {
        var text = string.Concat(
            Enumerable
                .Range(0, records)
                .Select(i => $"k{i}:\n  _store: {{ client: KVS, key: k{i} }}\n  _load: {{ client: File, key: f }}\n")
        );
        var set = new Fixture(text).Set.Edited("app.yml", $"first: 1\n{text}");
        var before = SetAnalysis.Of(set, AnalysisOptions.Default);

        var after = SetAnalysis.Of(set.Edited("app.yml", $"first: 1\n{added}{text}"), AnalysisOptions.Default, before);

        Assert.InRange(after.Set.Manifests[0].Sections.Count(section => section.IsCompiled), 1, 5);
        Assert.Equal(expected, after.All().Count(diagnostic => diagnostic.Code == "missing-ttl"));
        Assert.Equal(Checks.FromScratch(after.Set), after.All());
    }

    [Fact]
    public void An_ignore_comment_above_a_cached_record_silences_it_until_it_is_removed()
    {
        const string Record = "rates: { _store: { client: KVS, key: rates }, _load: { client: File, key: f } }\n";
        var analysis = SetAnalysis.Of(new Fixture($"a: 1\n{Record}").Set, AnalysisOptions.Default);
        foreach (var comment in new[] { "# Rates.", "# context-engine: ignore[missing-ttl]", "# Rates." })
        {
            analysis = SetAnalysis.Of(analysis.Set.Edited("app.yml", $"a: 1\n{comment}\n{Record}"), AnalysisOptions.Default, analysis);
            Assert.Equal(comment == "# Rates." ? ["missing-ttl"] : [], analysis.All().Select(diagnostic => diagnostic.Code));
        }
    }
}
