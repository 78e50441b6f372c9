using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

public class IncrementalTests
{
    private const string Request = "id: { _load: { client: InMemory, key: id } }\ndb: \"db${id}\"\n";

    [Fact]
    public void After_any_edits_the_diagnostics_equal_a_fresh_analysis()
    {
        var codes = new HashSet<string>();
        for (var seed = 0; seed < Mutations.Rounds(40); seed++)
        {
            var random = new Random(seed);
            var files = new RandomSet(random, hasErrors: seed % 2 == 0);
            // Half the runs enable few rules, because one rule's recorded dependencies can hide those that another fails to record.
            var only = seed % 4 < 2 ? null : random.GetItems(RuleTable.All, 8).Select(rule => rule.Code);
            var options = new AnalysisOptions
            {
                Levels = RuleTable.All.Where(rule => only?.Contains(rule.Code) == false).ToDictionary(rule => rule.Code, _ => Severity.Off),
            };
            var analysis = SetAnalysis.Of(files.Compile(), options);
            for (var edit = 0; edit < 40; edit++)
            {
                var set = Edit(analysis.Set, files, random);
                if (random.Next(5) == 0)
                    set = Edit(set, files, random);
                var next = SetAnalysis.Of(set, options, analysis);

                Assert.True(Checks.FromScratch(set, options).SequenceEqual(next.All()), $"Seed {seed} differs after edit {edit}.");
                foreach (var manifest in set.Manifests.Where(file => analysis.DiagnosticsOf(file).SequenceEqual(next.DiagnosticsOf(file))))
                    Assert.Same(analysis.DiagnosticsOf(manifest), next.DiagnosticsOf(manifest));
                codes.UnionWith(next.All().Select(diagnostic => diagnostic.Code));
                analysis = next;
            }
        }
        // The rules that look across files. IncrementalRuleTests covers every rule.
        Assert.Superset(
            new HashSet<string>([
                "yaml-syntax",
                "ambiguous-file",
                "unknown-file",
                "unknown-key",
                "branch-in-template",
                "type-mismatch",
                "circular-placeholder",
                "circular-when-cold",
                "chain-too-deep",
                "store-key-collision",
                "shared-store-key",
                "deprecated-key",
                "undeclared-effect",
            ]),
            codes
        );
    }

    [Theory]
    [InlineData("f7.yml", "more: ${nothing}", 1)]
    [InlineData("request.yml", "more: 1", 1)]
    [InlineData("request.yml", "half: \"typed", 1)]
    [InlineData("f7.yml", "more: { _store: { client: KVS, key: \"f9:${request.id}\" } }", 2)]
    public void An_edit_does_not_recheck_unaffected_files(string file, string added, int expected)
    {
        var before = SetAnalysis.Of(Tenants(), AnalysisOptions.Default);
        var text = before.Set.Manifests.Single(manifest => manifest.FileName == file).Text.Content;

        var after = SetAnalysis.Of(before.Set.With(Fixture.Compile(file, text + added)), AnalysisOptions.Default, before);

        Assert.Empty(before.All());
        Assert.Equal(expected, after.FilesChecked);
    }

    [Fact]
    public void An_edit_rechecks_every_affected_file()
    {
        var before = SetAnalysis.Of(Tenants(), AnalysisOptions.Default);
        var request = Fixture.Compile(
            "request.yml",
            $"{Request.Replace("db${id}", "db${tenant}")}tenant: {{ _store: {{ client: InMemory, key: t }} }}"
        );

        var after = SetAnalysis.Of(before.Set.With(request), AnalysisOptions.Default, before);

        Assert.Equal(Enumerable.Repeat("shared-store-key", 50), after.All().Select(diagnostic => diagnostic.Code));
    }

    [Fact]
    public void A_new_effect_rechecks_only_files_with_an_effect_comment()
    {
        var page = Fixture.Compile("page.yml", "# effect: memory<id>\ntitle: ${request.db}");
        var before = SetAnalysis.Of(Tenants().With(page), AnalysisOptions.Default);
        var request = Fixture.Compile("request.yml", Request.Replace("key: id", "key: user"));

        var after = SetAnalysis.Of(before.Set.With(request), AnalysisOptions.Default, before);

        Assert.Empty(before.All());
        Assert.Equal((2, "undeclared-effect"), (after.FilesChecked, Assert.Single(after.All()).Code));
    }

    [Fact]
    public void Options_are_compared_by_value()
    {
        var before = SetAnalysis.Of(new Fixture("a:").Set, Checks.WithInputs("app.a"));

        Assert.Same(before, SetAnalysis.Of(before.Set, Checks.WithInputs("app.a"), before));
        Assert.Single(SetAnalysis.Of(before.Set, Checks.WithInputs("app.b"), before).All());
    }

    [Fact]
    public void A_cancelled_check_leaves_the_previous_analysis_usable()
    {
        var before = SetAnalysis.Of(Tenants(), AnalysisOptions.Default);
        var set = before.Set.With(Fixture.Compile("request.yml", "db: main"));

        Assert.Throws<OperationCanceledException>(() => SetAnalysis.Of(set, AnalysisOptions.Default, before, new(canceled: true)));
        Assert.Equal(Checks.Of(set), SetAnalysis.Of(set, AnalysisOptions.Default, before).All());
    }

    private static ManifestSet Tenants() =>
        new([
            Fixture.Compile("request.yml", Request),
            .. Enumerable
                .Range(0, 50)
                .Select(i =>
                    Fixture.Compile(
                        $"f{i}.yml",
                        $$"""
                        user:
                          _store: { client: KVS, key: "f{{i}}:${request.id}", ttl: 60 }
                          _load: { client: File, key: "${request.db}" }
                          name:
                        next: ${f{{(i + 1) % 50}}.user.name}

                        """
                    )
                ),
        ]);

    private static ManifestSet Edit(ManifestSet set, RandomSet files, Random random)
    {
        var name = files.RegenerateKey(random);
        var text = files.TextOf(name);
        return random.Next(40) switch
        {
            0 when set.Manifests.Length > 1 => set.Without($"{name}.yml"),
            1 => set.With(Fixture.Compile($"{name}.yaml", text)),
            < 8 => set.Edited($"{name}.yml", Mutations.Mutate(text, random)),
            _ => set.Without($"{name}.yaml").Edited($"{name}.yml", text),
        };
    }
}
