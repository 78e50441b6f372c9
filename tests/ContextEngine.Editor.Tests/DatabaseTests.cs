using ContextEngine.Analysis;
using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Tests;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Completion;
using ContextEngine.Editor.Databases;
using ContextEngine.Editor.Hover;
using ContextEngine.Editor.Sources;

namespace ContextEngine.Editor.Tests;

public class DatabaseTests
{
    private const string Script = """

        # shop.sql
        CREATE TABLE teams (name TEXT);
        CREATE TABLE users (
          id INTEGER PRIMARY KEY,
          -- Shown beside the email.
          full_name TEXT NOT NULL,
          email TEXT UNIQUE,
          "order" JSON
        );
        """;

    private const string Load = "user:\n  _load:\n    client: Db\n    connection: sqlite:shop.sql\n";

    [Theory]
    [InlineData("table: ‸", "teams users")]
    [InlineData("table: users\n    map:\n      id: id\n      fullname: ‸", "full_name email order id")]
    [InlineData("table: users\n    map: { mail: \"e‸\" }", "email id full_name order")]
    [InlineData("table: users\n    map:\n      id: id\n      ‸", "full_name: full_name email: email order: order")]
    [InlineData("table: users\n    where: id = 1 AND e‸", "id full_name email order")]
    [InlineData("table: users\n    where: >\n      id = 1\n      AND users.‸", "id full_name email order")]
    [InlineData("table: users\n    where: email = 'e‸'", "")]
    [InlineData("table: users\n    where: id IN (SELECT t.‸", "")]
    [InlineData("table: users\n    pick: ‸", "id full_name email order")]
    [InlineData("table: nowhere\n    map: { a: ‸ }", "")]
    public void Tables_and_columns_are_completed(string rest, string labels) =>
        Assert.Equal(labels, string.Join(' ', Complete(new($"{Load}    {rest}{Script}")).Items.Select(item => item.Label)));

    [Theory]
    [InlineData("id = 1 AND or‸d = 2", "id = 1 AND \"order\" = 2")]
    [InlineData("\"or‸ = 2\"", "\"\\\"order\\\" = 2\"")]
    [InlineData("or‸ = 2", "(\"order\") = 2")]
    public void A_reserved_word_is_completed_in_quotes(string where, string expected)
    {
        var fixture = new Fixture($"{Load}    table: users\n    where: {where}{Script}");
        var item = Complete(fixture).Items.Single(item => item.Label == "order");

        Assert.EndsWith($"where: {expected}\n", fixture.CursorManifest.Text.Replace(item.Span, item.Text).Content);
    }

    [Fact]
    public void Typing_narrows_a_long_list_of_tables()
    {
        var tables = string.Concat(Enumerable.Range(0, 250).Select(number => $"CREATE TABLE t{number} (a);"));
        var found = Complete(new($"{Load}    table: t24‸{Script}\n{tables}"));

        Assert.Equal((11, true), (found.Items.Count, found.IsIncomplete));
    }

    [Theory]
    [InlineData("table: us‸ers", "Table users, from shop.sql.", "(2, 13)")]
    [InlineData("table: users\n    map: { name: FULL_‸name }", "users.full_name: TEXT NOT NULL\nShown beside the email.", "(5, 2)")]
    [InlineData("table: users\n    where: id = 1 ORDER BY em‸ail", "users.email: TEXT NULL\nPart of the unique key (email).", "(6, 2)")]
    public void A_name_has_a_hover_and_a_definition(string rest, string hover, string position)
    {
        var fixture = new Fixture($"{Load}    {rest}{Script}");
        var target = SourceDefinitions.At(fixture.Options().Sources, SourceSite.At(fixture.CursorManifest, fixture.Cursor)).Target;

        Assert.StartsWith(hover, HoverOf(fixture));
        Assert.Equal(("shop.sql", position), (Path.GetFileName(target.Path), $"({target.Start.Line + 1}, {target.Start.Column})"));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(" { _state: { type: string } }", false)]
    public void A_key_without_a_type_shows_that_of_its_column(string state, bool isShown) =>
        Assert.Equal(
            isShown,
            HoverOf(new($"{Load}    table: users\n    map: {{ name: full_name }}\n  na‸me:{state}{Script}"))
                .Contains("Type string, from the column users.full_name (TEXT NOT NULL).")
        );

    [Theory]
    [InlineData("")]
    [InlineData("\n    map:")]
    [InlineData("\n    map:\n      id: id\n  id:\n    _state: { type: integer }")]
    public void One_action_maps_and_declares_all_columns(string start)
    {
        var fixture = new Fixture($"{Load}    table: us‸ers\n    where: id = 1{start}{Script}", "\r\n");
        var after = MapAllColumns.At(fixture.Options().Sources, fixture.CursorManifest, fixture.Cursor).Edits.Apply().Content;

        Assert.Equal(
            (
                Load
                + """
                    table: users
                    where: id = 1
                    map:
                      id: id
                      full_name: full_name
                      email: email
                      order: order
                  id:
                    _state: { type: integer }
                  # Shown beside the email.
                  full_name:
                    _state: { type: string }
                  email:
                    _state: { type: string }
                  order:

                """
            ).ReplaceLineEndings("\r\n"),
            after
        );
        var done = new Fixture(after.Replace("users", "us‸ers") + Script);
        Assert.Empty(SetAnalysis.Of(done.Set, done.Options()).DiagnosticsOf(done.CursorManifest));
        Assert.Null(MapAllColumns.At(done.Options().Sources, done.CursorManifest, done.Cursor));
    }

    [Fact]
    public void The_action_leaves_existing_targets_and_computed_keys_alone()
    {
        var fixture = new Fixture($"{Load}    table: us‸ers\n    map: {{ id: full_name }}\n  id:\n  email: ${{id}}@shop.example{Script}");
        var after = MapAllColumns.At(fixture.Options().Sources, fixture.CursorManifest, fixture.Cursor).Edits.Apply().Content;

        Assert.Contains("map: { id: full_name, id_2: id, email_2: email, order: order }", after);
    }

    [Theory]
    [InlineData("pick: id")]
    [InlineData("many: true\n    map: { id: id }")]
    public void The_action_is_not_offered_for_a_list_or_a_single_column(string rest)
    {
        var fixture = new Fixture($"{Load}    table: us‸ers\n    {rest}{Script}");

        Assert.Null(MapAllColumns.At(fixture.Options().Sources, fixture.CursorManifest, fixture.Cursor));
    }

    private static Suggestions Complete(Fixture fixture) =>
        Completions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor, sources: fixture.Options().Sources);

    private static string HoverOf(Fixture fixture) =>
        PlainTextWriter.Write(
            Hovers.At(DependencyGraph.Of(fixture.Set), fixture.CursorManifest, fixture.Cursor, fixture.Options().Sources).Value.Card
        );
}
