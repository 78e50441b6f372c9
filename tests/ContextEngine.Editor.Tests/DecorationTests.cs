using ContextEngine.Editor.CodeLens;
using ContextEngine.Editor.InlayHints;
using ContextEngine.Editor.SemanticTokens;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Tests;

/// <summary>Semantic tokens, inlay hints and code lenses.</summary>
public sealed class DecorationTests
{
    private const string Text = """
        id: 7
        user:
          _load:
            client: Db
            connection: main
            table: users
            where: id = ${id}
            map: {name: full_name, locale: lang, prefs: settings, team.id: team_id}
          name: # shown
          locale: en
          prefs:
            theme:
          team:
            id:
              _state: {type: integer}
          other: ${name}
        title: Hello ${app.user.name}
        """;

    [Fact]
    public void Tokens_mark_blocks_clients_types_and_each_part_of_a_placeholder()
    {
        var fixture = new Fixture(
            """
            old: &old
              _state: {type: string, deprecated: true}
              ^^^^^^ Block
                             ^^^^^^ Type
            twin: *old
            a:
              _load: {client: File, key: "\t${app.old}$<x"}
              ^^^^^ Block
                              ^^^^ Client
                                            ^^ Punctuation
                                              ^^^ File
                                                 ^ Punctuation
                                                  ^^^ Key deprecated
                                                     ^ Punctuation
              _store: {client: Nothing}
              ^^^^^^ Block
            b: ${a
               ^^ Punctuation
                 ^ Key
            """
        );
        var manifest = fixture["app.yml"];
        var tokens = TokenClassifier.In(fixture.Set, manifest, manifest.Whole());
        fixture.AssertMarks(
            tokens.Select(token => Fixtures.MarkOf(manifest, token.Span, $"{token.Kind}{(token.IsDeprecated ? " deprecated" : "")}"))
        );
        Assert.Equal(tokens[2..9], TokenClassifier.In(fixture.Set, manifest, manifest.Text.LineSpan(4)));
    }

    [Fact]
    public void Hints_expand_short_paths_and_name_sources()
    {
        var manifest = new Fixture(Text)["app.yml"];
        Assert.Equal(["    where: id = ${«app.»id}", "  other: ${«app.user.»name}"], Hinted(manifest, shortPaths: true, sources: false));
        Assert.Equal(
            ["  name:«← users.full_name» # shown", "  locale: en«← users.lang»", "  prefs:«← users.settings»", "    id:«← users.team_id»"],
            Hinted(manifest, shortPaths: false, sources: true)
        );
        Assert.Equal("← users.lang", Assert.Single(Hints.In(manifest, manifest.Text.LineSpan(9), true, true)).Label);
    }

    [Fact]
    public void Hints_name_the_table_of_a_row_key() =>
        Assert.Equal(
            ["  name:«← users.full_name»"],
            Hinted(
                new Fixture("user:\n  _get: {store: Db, connection: c, key: users.id.1, map: {name: full_name}}\n  name:")["app.yml"],
                true,
                true
            )
        );

    [Theory]
    [InlineData(true, true, "app.id 1, app.user Evaluate 1, app.user.name 3, app.title Evaluate 0")]
    [InlineData(true, false, "app.user Evaluate 0, app.title Evaluate 0")]
    [InlineData(false, true, "app.id 1, app.user 1, app.user.name 3")]
    [InlineData(false, false, "")]
    public void Lenses_appear_only_on_referenced_keys_and_keys_worth_evaluating(bool evaluate, bool references, string expected)
    {
        var fixture = new Fixture(Text);
        var lenses = Lenses.Of(fixture.Set, fixture["app.yml"], evaluate, references);
        Assert.Equal(
            expected,
            string.Join(", ", lenses.Select(lens => $"{lens.Key}{(lens.Evaluates ? " Evaluate" : "")} {lens.ReferenceCount}"))
        );
    }

    private static IEnumerable<string> Hinted(Manifest manifest, bool shortPaths, bool sources) =>
        Hints
            .In(manifest, manifest.Whole(), shortPaths, sources)
            .Select(hint =>
            {
                var (line, column) = manifest.Text.PositionOf(hint.Offset);
                return manifest.Text[manifest.Text.LineSpan(line)].ToString().Insert(column, $"«{hint.Label}»");
            });
}
