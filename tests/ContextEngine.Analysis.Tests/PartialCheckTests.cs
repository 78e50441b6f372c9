using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

/// <summary>Checking a file against a part of its set never reports what the whole set would not.</summary>
public class PartialCheckTests
{
    [Fact]
    public void Every_rules_examples_give_the_diagnostics_of_the_whole_set()
    {
        HashSet<string> codes = [];
        foreach (var example in RuleTable.All.SelectMany(rule => new[] { rule.WrongExample, rule.RightExample }))
        {
            var fixture = new Fixture(example);
            codes.UnionWith(Compare(fixture.Set, fixture.Options(AnalysisOptions.Default)));
        }
        Assert.Superset(new HashSet<string>(["unknown-key", "ambiguous-file", "unknown-column", "circular-placeholder"]), codes);
    }

    [Fact]
    public void Random_sets_give_the_diagnostics_of_the_whole_set()
    {
        var compared = 0;
        for (var seed = 0; seed < Mutations.Rounds(200); seed++)
            compared += Compare(new RandomSet(new(seed), hasErrors: seed % 2 == 0).Compile(), AnalysisOptions.Default).Count;
        Assert.True(compared > 200, $"Only {compared} diagnostics were compared.");
    }

    [Fact]
    public void It_reads_the_files_that_the_keys_need_and_not_all_that_those_files_refer_to()
    {
        var set = new ManifestSet(
            Enumerable.Range(0, 50).Select(i => Fixture.Compile($"f{i}.yml", $"name: ${{f0.id}}\nid: 1\nnext: ${{f{(i + 1) % 50}.name}}\n"))
        );
        List<string> read = [];

        var diagnostics = PartialCheck.Run(set.Named("f20"), Read, AnalysisOptions.Default);

        Assert.Empty(diagnostics);
        Assert.Equal(["f0", "f20", "f21"], read.Order(StringComparer.Ordinal));

        Manifest[] Read(string name)
        {
            read.Add(name);
            return [set.Named(name)];
        }
    }

    [Fact]
    public void A_set_that_is_checked_on_several_threads_gives_each_file_the_diagnostics_of_its_own_check()
    {
        var set = new ManifestSet(
            Enumerable
                .Range(0, 600)
                .Select(i => Fixture.Compile($"f{i}.yml", $"loop: ${{f{i ^ 1}.loop}}\nname: 1\ntypo: ${{f{i / 2}.nmae}}\n"))
        );

        Assert.Equal(1200, Compare(set, AnalysisOptions.Default).Count);
    }

    private static List<string> Compare(ManifestSet set, AnalysisOptions options)
    {
        List<string> codes = [];
        var whole = SetAnalysis.Of(set, options);
        foreach (var manifest in set.Manifests)
        {
            if (PartialCheck.Run(manifest, name => Array.FindAll(set.Manifests, each => each.Name == name), options) is not { } partial)
                continue;
            // Only a store key can conflict with a file that nothing leads to.
            Assert.Equal(
                whole.DiagnosticsOf(manifest).Where(each => each.Code is not ("store-key-collision" or "store-key-overlap")),
                partial
            );
            codes.AddRange(partial.Select(diagnostic => diagnostic.Code));
        }
        return codes;
    }
}
