using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

/// <summary>
/// Checks that every rule gives the same diagnostics incrementally as in a fresh analysis. The edits are derived from the rule's own
/// examples, so a new rule is covered as soon as it is in <see cref="RuleTable"/>.
/// </summary>
public class IncrementalRuleTests
{
    public static TheoryData<string> Codes => [.. RuleTable.All.Select(rule => rule.Code)];

    [Theory]
    [MemberData(nameof(Codes))]
    public void Editing_a_rules_examples_gives_the_diagnostics_of_a_fresh_analysis(string code)
    {
        var rule = RuleTable.Named(code);
        // A file is reported as invalid only if another rule reads it.
        var reader = rule is InvalidSourceRule ? RuleTable.Named("unknown-field") : rule;
        // A diagnostic from another rule keeps its section dirty, which would hide a dependency that this rule fails to record.
        var alone = new AnalysisOptions
        {
            Levels = RuleTable.All.Where(other => other != rule && other != reader).ToDictionary(other => other.Code, _ => Severity.Off),
        };
        foreach (var options in new[] { alone, AnalysisOptions.Default })
        {
            var session = new EditSession(new Fixture(rule.RightExample).Set, options);
            foreach (var example in new[] { rule.RightExample, rule.WrongExample, rule.RightExample })
            {
                var fixture = new Fixture(example);
                var files = fixture.Set.Manifests.ToDictionary(file => file.FileName, file => file.Text.Content);
                session.SwitchTo(files, fixture.Options(options));
                Assert.Equal(example == rule.WrongExample, session.Reports(code));
                foreach (var (name, text) in files)
                {
                    foreach (var variant in VariantsOf(text))
                    {
                        session.Edit(name, variant);
                        session.Edit(name, text);
                    }
                }
                Assert.Equal(example == rule.WrongExample, session.Reports(code));
            }
        }
    }

    // Removing the cause of a diagnostic lets its section be cached. Restoring the text must then make that section dirty again.
    private static IEnumerable<string> VariantsOf(string text)
    {
        yield return $"{text}unrelated: 1\n";
        yield return $"# Moves every position.\n{text}";
        var lines = text.Split('\n');
        for (var start = 0; start < lines.Length - 1; start++)
        {
            var end = start + 1;
            while (end < lines.Length - 1 && IndentOf(lines[end]) > IndentOf(lines[start]))
                end++;
            yield return string.Join('\n', [.. lines[..start], .. lines[end..]]);
            if (lines[start].IndexOf(':') is var colon and >= 0)
                yield return string.Join('\n', [.. lines[..start], $"{lines[start][..colon]}: 1", .. lines[end..]]);
        }
        var random = new Random(text.Length);
        for (var i = 0; i < Mutations.Rounds(10); i++)
            yield return Mutations.Mutate(text, random);
    }

    private static int IndentOf(string line) => line.Length - line.TrimStart().Length;

    /// <summary>Applies edits as the language server does, and compares the result of each with a fresh analysis.</summary>
    private sealed class EditSession(ManifestSet initial, AnalysisOptions options)
    {
        private SetAnalysis _analysis = SetAnalysis.Of(initial, options);

        public bool Reports(string code) => _analysis.All().Exists(diagnostic => diagnostic.Code == code);

        public void SwitchTo(Dictionary<string, string> files, AnalysisOptions withSources)
        {
            options = withSources;
            var set = _analysis.Set;
            foreach (var (name, text) in files)
                set = set.Edited(name, text);
            foreach (var removed in set.Manifests.Where(manifest => !files.ContainsKey(manifest.FileName)))
                set = set.Without(removed.FileName);
            Analyze(set);
        }

        public void Edit(string name, string text)
        {
            var set = _analysis.Set.Edited(name, text);
            // A workspace never puts files of different dialects into one set.
            if (Array.TrueForAll(set.Manifests, manifest => manifest.Dialect == set.Dialect))
                Analyze(set);
        }

        private void Analyze(ManifestSet set)
        {
            var before = _analysis.Set;
            // A workspace makes a new set for a file that changes its dialect.
            _analysis = SetAnalysis.Of(set, options, set.Dialect == before.Dialect ? _analysis : null);
            if (!Checks.FromScratch(set, options).SequenceEqual(_analysis.All()))
                Assert.Fail($"The diagnostics differ from a fresh analysis after editing\n{Show(before)}into\n{Show(set)}");
        }

        private static string Show(ManifestSet set) =>
            string.Concat(set.Manifests.Select(file => $"# {file.FileName}\n{file.Text.Content}"));
    }
}
