using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

/// <summary>Within one file, an edit compiles and checks only the sections that it can affect.</summary>
public class SectionTests
{
    private const int Names = 9;

    // `@` is a path, `#` the number of a top-level key, `%` a store key, and `;` starts a comment.
    private static readonly string[] Bodies =
    [
        " 7",
        " text",
        " ${@}",
        " \"a${@}\"",
        "\n  x: 1\n  y: \"${x}\"",
        "\n  x: ${@}\n  y: \"b${@}\"",
        "\n  x:\n    z: 1\n  y: 2",
        "\n  _load: { client: InMemory, key: input }",
        "\n  _load: { client: State, key: \"${@}\" }\n  _state: { type: integer }",
        "\n  _load: { client: State, key: \"${@}\" }\n  x: { _state: { type: integer } }",
        "\n  _store: { client: KVS, key: \"%\" }\n  _load: { client: File, key: \"f${@}\" }",
        "\n  _store: { client: KVS, key: \"%${@}\" }\n  _load: { client: File, key: \"f${@}\" }\n  x:\n  y:",
        "\n  _store: { client: KVS, key: \"near${k#}\" }\n  k#: { _store: null, _load: { client: Env, map: { a: A } } }",
        "\n  _store: { client: KVS, key: \"near${k#}\" }",
        "\n  _state: { deprecated: gone }\n  x: 1",
        "\n  _store: { client: KVS }\n  x: 1",
        "\n  _store: { client: KVS, key: k#.x }",
    ];

    private static readonly string[] RareBodies =
    [
        " &shared\n  x: ${y}\n  y: $<@>",
        " *shared",
        "\n  <<: *shared",
        "\n  _laod: 1",
        "\n  _load: 1",
        "\n  ; effect: memory<*> kvs<*> write<*>\n  x: ${@}",
        "\n  ; effect: file<*>\n  x: ${@}",
    ];

    [Fact]
    public void After_any_edits_the_model_and_the_diagnostics_equal_a_fresh_analysis()
    {
        var (codes, skipped) = (new HashSet<string>(), 0);
        for (var seed = 0; seed < Mutations.Rounds(120); seed++)
        {
            var random = new Random(seed);
            var isContext = seed % 5 == 4;
            var only = seed % 2 == 0 ? null : random.GetItems(RuleTable.All, 10).Select(rule => rule.Code);
            var options = new AnalysisOptions
            {
                Levels = RuleTable.All.Where(rule => only?.Contains(rule.Code) == false).ToDictionary(rule => rule.Code, _ => Severity.Off),
            };
            var entries = Enumerable.Range(0, Names).Select(number => Entry(number, random)).ToList();
            Manifest[] others = isContext ? [] : [Fixture.Compile("other.yml", "back: ${app.k2}\nplain: 1\n")];
            var analysis = SetAnalysis.Of(new([Fixture.Compile("app.yml", Text(entries, isContext)), .. others]), options);
            for (var edit = 0; edit < 40; edit++)
            {
                var set = analysis.Set;
                for (var edits = random.Next(5) == 0 ? 2 : 1; edits > 0; edits--)
                    set = Edit(set, entries, isContext, random);
                analysis = SetAnalysis.Of(set, options, analysis);
                var app = set.Manifests[0];
                skipped += app.Sections.Count(section => !section.IsCompiled);

                var where = $"Seed {seed} differs after edit {edit}:\n{app.Text.Content}";
                Assert.True(Checks.FromScratch(set, options).SequenceEqual(analysis.All()), where);
                Assert.True(Describe(Fixture.Compile("app.yml", app.Text.Content)).SequenceEqual(Describe(app)), where);
                codes.UnionWith(analysis.All().Select(diagnostic => diagnostic.Code));
            }
        }
        Assert.True(skipped > 1000, $"Only {skipped} sections were skipped.");
        Assert.Superset(
            new HashSet<string>([
                "unknown-key",
                "duplicate-key",
                "ambiguous-placeholder",
                "branch-in-template",
                "type-mismatch",
                "circular-placeholder",
                "circular-when-cold",
                "store-key-collision",
                "shared-store-key",
                "deprecated-key",
                "undeclared-effect",
            ]),
            codes
        );
    }

    [Theory]
    [InlineData("  more: 1\n", "")]
    [InlineData("  more: ${app.k49.nmae}\n", "unknown-key")]
    [InlineData("  more: \"half\n", "yaml-syntax")]
    public void An_edit_compiles_only_the_sections_that_it_affects(string added, string code)
    {
        string Text(string more) =>
            string.Concat(
                Enumerable.Range(1, 100).Select(i => $"k{i}:\n  name: n\n  next: ${{app.k{(i % 100) + 1}.name}}\n{(i == 50 ? more : "")}")
            );
        var set = new Fixture(Text("")).Set.Edited("app.yml", Text("  first: 1\n"));
        var before = SetAnalysis.Of(set, AnalysisOptions.Default);

        var after = SetAnalysis.Of(set.Edited("app.yml", Text(added)), AnalysisOptions.Default, before);

        Assert.Equal(code, string.Join(' ', after.All().Select(diagnostic => diagnostic.Code)));
        Assert.Subset(
            new HashSet<string> { "app", "k49", "k50", "k51", "k52" },
            after.Set.Manifests[0].Sections.Where(section => section.IsCompiled).Select(section => section.Entry.Name).ToHashSet()
        );
    }

    private static ManifestSet Edit(ManifestSet set, List<string> entries, bool isContext, Random random)
    {
        var (at, kind) = (random.Next(Names), random.Next(20));
        if (kind == 0 && !isContext)
            return set.Edited("other.yml", $"back: ${{app.k{at}}}\nplain: {(at < 3 ? "{ x: 1 }" : "1")}\n");
        entries[at] = kind switch
        {
            1 => "",
            2 => Entry(random.Next(Names), random),
            3 => $"# context-engine: ignore[unknown-key]\n{entries[at]}",
            _ => Entry(at, random),
        };
        var text = Text(entries, isContext);
        var edited = set.Edited("app.yml", kind is 4 or 5 ? Mutations.Mutate(text, random) : text);
        // A workspace makes a new set for a file that changes its dialect.
        return edited.Manifests[0].Dialect == set.Dialect ? edited : set;
    }

    private static string Text(List<string> entries, bool isContext) =>
        isContext
            ? "kept:\n  _set: { store: KVS }\n"
                + string.Concat(entries).Replace("_load", "_get").Replace("_store", "_set").Replace("client", "store").Replace("app.", "")
            : string.Concat(entries);

    private static string Entry(int number, Random random)
    {
        var bodies = random.Next(15) == 0 ? RareBodies : Bodies;
        var pieces = bodies[random.Next(bodies.Length)]
            .Select(character =>
                character switch
                {
                    ';' => "#",
                    '@' => Path(number, random),
                    '#' => $"{random.Next(3)}",
                    '%' => random.Next(4) == 0 ? "taken" : $"own{number}",
                    _ => $"{character}",
                }
            );
        return $"k{number}:{string.Concat(pieces)}\n";
    }

    // Mostly refers to earlier keys, so that there are few cycles.
    private static string Path(int from, Random random)
    {
        var name = $"k{random.Next(random.Next(6) == 0 ? Names : from)}";
        return random.Next(12) switch
        {
            0 => "other.back",
            1 => "other.plain",
            2 or 3 => $"app.{name}.x",
            4 or 5 => name,
            _ => $"app.{name}",
        };
    }

    private static IEnumerable<string> Describe(Manifest manifest) =>
        [
            .. manifest.Keys.Select(key =>
                $"{key.Index} {key.End} {key.Path} {key.Entry.Span} {key.ChildCount} {key.Descendants.Count} {key.CoveringLoad?.Index} "
                + $"{key.Record?.Owner} {manifest.KeyAt(key.Index) == key}"
            ),
            .. manifest.Blocks.Select(block => $"{block.Index} {block.NameSpan} {block.Base?.Index} {block.Client}"),
            .. manifest.Placeholders.Select(placeholder =>
                $"{placeholder.Index} {placeholder.Span} {placeholder.Path} {placeholder.Meaning} {manifest.PlaceholderAt(placeholder.Index) == placeholder}"
            ),
            .. manifest.UnknownBlocks.Select(block => $"{block.DeclaredOn} {block.Entry.Span}"),
            .. manifest.SyntaxErrors.Select(problem => $"{problem.Span} {problem.Message}"),
        ];
}
