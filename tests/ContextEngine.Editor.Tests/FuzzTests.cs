using ContextEngine.Analysis;
using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.CallHierarchy;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.CodeLens;
using ContextEngine.Editor.Completion;
using ContextEngine.Editor.DocumentSymbols;
using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Fixes;
using ContextEngine.Editor.FoldingRanges;
using ContextEngine.Editor.GoToDefinition;
using ContextEngine.Editor.Hover;
using ContextEngine.Editor.InlayHints;
using ContextEngine.Editor.Positions;
using ContextEngine.Editor.Rename;
using ContextEngine.Editor.SelectionRanges;
using ContextEngine.Editor.SemanticTokens;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Tests;

/// <summary>Runs every feature at every offset of randomly mutated files.</summary>
public sealed class FuzzTests
{
    private const string Rich = """
        # Who asks.
        # effect: memory<*> kvs<a, b>
        id:
          _load: {client: inmemory, key: $<other.name>}
        user: &user
          _store:
            client: KVS
            key: "u\t${team}"
          _load: &load
            client: Db
            table:
            where: >-
              id = ${app.id} and ${nowhere.x}
            map: {name: full_name, 'prefs.theme': theme, gone: g}
          name:
            _state: { type: string, secret: true }
          team: 5 # five
          prefs: {theme: , size: '${app.user.nmae}'}
        heir:
          <<: *user
          page:
            _store: {client: File, key: page.json}
            _load: {client: State, key: "${app.id}"}
          tags: [a, "${name}", {b: $<app.id>}]
        """;

    private static readonly Manifest Other = Fixture.Compile("other.yml", "name: ${app.user.name} ${app.last.deep}\n");

    public static TheoryData<string, string> Samples =>
        new()
        {
            { "state", Rich },
            {
                "context",
                Rich.Replace("_load", "_get")
                    .Replace("_store", "_set")
                    .Replace("client", "store")
                    .Replace("app.", "")
                    .ReplaceLineEndings("\r\n")
            },
            { "syntax", Mutations.Sample },
        };

    [Theory]
    [MemberData(nameof(Samples))]
    public void No_feature_throws_or_returns_a_span_outside_the_text(string name, string sample)
    {
        for (var seed = 0; seed < Mutations.Rounds(21); seed++)
        {
            var (random, text) = (new Random(seed), sample);
            for (var edits = seed % 6; edits > 0; edits--)
                text = Mutations.Mutate(text, random);
            if (seed % 7 == 6)
                text = text[..random.Next(text.Length)];
            var manifest = Fixture.Compile("app.yml", text);
            var set = new ManifestSet(manifest.Dialect.KeysStartWithFileName ? [manifest, Other] : [manifest]);
            var offset = -1;
            try
            {
                AskOfFile(set, manifest, random);
                for (offset = 0; offset <= text.Length; offset++)
                    AskAt(set, manifest, offset);
            }
            catch (Exception error)
            {
                Assert.Fail($"{name}, seed {seed}: {Mutations.OneLine(offset < 0 ? text : text.Insert(offset, "‸"))}\n{error}");
            }
        }
    }

    private static void AskAt(ManifestSet set, Manifest manifest, int offset)
    {
        Symbols.KeyAt(set, manifest, offset);
        if (Hovers.At(DependencyGraph.Of(set), manifest, offset) is var (span, card))
        {
            Within(manifest, span);
            Assert.NotEmpty(MarkdownWriter.Write(card, key => key.Path) + PlainTextWriter.Write(card));
        }
        foreach (var edit in EffectActions.At(DependencyGraph.Of(set), manifest, offset).SelectMany(fix => fix.Edits.Edits))
            Within(manifest, edit.Span);
        if (Definitions.At(set, manifest, offset) is { } jump)
        {
            Within(manifest, jump.Origin);
            Within(jump.Target, jump.EntrySpan);
            Assert.True(jump.EntrySpan.Contains(jump.NameSpan));
        }
        foreach (var replaced in Completions.At(set, manifest, offset).Items.Select(item => item.Span).Distinct())
            Assert.True(replaced.Touches(offset) && !manifest.Text[replaced].ContainsAny('\r', '\n'));
        foreach (var use in References.At(set, manifest, offset, true).Concat(References.Highlights(set, manifest, offset)))
            Within(use.In, use.Span);
        foreach (var selection in Selections.At(manifest, offset))
            Within(manifest, selection);
        if (Renames.Prepare(set, manifest, offset) is { } name)
            Within(manifest, name.NameSpan);
    }

    private static void AskOfFile(ManifestSet set, Manifest manifest, Random random)
    {
        InOutline(manifest, DocumentOutline.Of(manifest), manifest.Whole());
        Assert.All(KeySearch.InSets([set], "e", 50), key => Within(key.Manifest, key.NameSpan));
        Assert.All(Folding.Of(manifest), fold => Assert.InRange(fold.LastLine, fold.FirstLine + 1, manifest.Text.LineCount - 1));
        Assert.All(TokenClassifier.In(set, manifest, manifest.Whole()), token => Within(manifest, token.Span));
        Assert.All(Hints.In(manifest, manifest.Whole(), true, true), hint => Within(manifest, new(hint.Offset, hint.Offset)));
        Assert.All(Lenses.Of(set, manifest, true, true), lens => Within(manifest, lens.Key.NameSpan));

        var analysis = SetAnalysis.Of(set, AnalysisOptions.Default);
        foreach (var key in manifest.Keys)
        {
            foreach (var need in KeyHierarchy.DependsOn(analysis.Graph, key))
                Assert.All(need.Spans, span => Within(manifest, span));
            foreach (var user in KeyHierarchy.UsedBy(analysis.Graph, key))
                Assert.All(user.Spans, span => Within(user.Key.Manifest, span));
        }
        var renamed = manifest.Keys[random.Next(manifest.Keys.Length)];
        var fixes = analysis
            .DiagnosticsOf(manifest)
            .SelectMany(diagnostic => QuickFixes.For(set, manifest, diagnostic))
            .Select(fix => fix.Edits);
        foreach (var edits in fixes.OfType<FileEdits>().Concat(renamed.Path is "" ? [] : Renames.Plan(set, renamed, "it's").Files))
        {
            var after = Fixture.Compile("app.yml", edits.Apply().Content);
            Assert.True(edits.Manifest.HasSyntaxErrors || !after.HasSyntaxErrors, $"{string.Join(' ', edits.Edits)} broke the file.");
        }
    }

    /// <summary>VS Code rejects an outline in which a range does not contain its name and its children.</summary>
    private static void InOutline(Manifest manifest, IEnumerable<OutlineNode> nodes, TextSpan outer)
    {
        foreach (var (key, children) in nodes)
        {
            Assert.True(outer.Contains(key.Entry.Span) && key.Entry.Span.Contains(key.NameSpan), $"The outline of {key}");
            InOutline(manifest, children, key.Entry.Span);
        }
    }

    private static void Within(Manifest manifest, TextSpan span) =>
        Assert.True(span.Length >= 0 && manifest.Whole().Contains(span), $"{span} is outside.");
}
