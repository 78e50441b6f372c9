using ContextEngine.Editor.DocumentSymbols;
using ContextEngine.Editor.FoldingRanges;
using ContextEngine.Editor.SelectionRanges;

namespace ContextEngine.Editor.Tests;

/// <summary>Outline, workspace symbols, folding and selection ranges.</summary>
public sealed class StructureTests
{
    private const string Text = """
        # One
        # two
        # three
        user: &user
          _store:
            client: KVS # trailing
            key: k # comments
          _load: {client: Env, map: {name: NAME}}
          name:
            _state: {type: string}
          tags:
          - a
          - b: 1
            c: 2

        broken: [1
        twin: *user
        heir:
          <<: *user
          "": 1
        """;

    [Fact]
    public void The_outline_nests_the_keys_that_are_written_in_each_place()
    {
        Assert.Equal(
            "user(KVS ← Env)[name(string) tags] broken twin(KVS ← Env) heir(KVS ← Env)[\"\"]",
            Described(DocumentOutline.Of(new Fixture(Text)["app.yml"]))
        );

        static string Described(IEnumerable<OutlineNode> nodes) =>
            string.Join(
                ' ',
                nodes.Select(node =>
                    $"{DocumentOutline.LabelOf(node.Key.Name)}({DocumentOutline.DetailOf(node.Key)})[{Described(node.Children)}]"
                        .Replace("()", "")
                        .Replace("[]", "")
                )
            );
    }

    [Fact]
    public void Entries_items_and_comments_fold() =>
        Assert.Equal(
            [new(0, 2, IsComment: true), new(3, 13), new(4, 6), new(8, 9), new(10, 13), new(12, 13), new Fold(17, 19)],
            Folding.Of(new Fixture(Text)["app.yml"])
        );

    [Theory]
    [InlineData("name", "shop.user.name shop.name_tag shop.user.surname")]
    [InlineData("user.n", "shop.user.name shop.user.surname")]
    [InlineData("SU sur", "shop.user.surname")]
    [InlineData("title", "page.title")]
    [InlineData("zzz", "")]
    public void Search_ranks_names_before_paths_across_sets(string query, string paths)
    {
        var shop = new Fixture("# shop.yml\nname_tag: 1\nuser: {surname: 1, name: 2}");
        var context = new Fixture("page:\n  _get: {store: Memory}\n  title:");
        Assert.Equal(paths, string.Join(' ', KeySearch.InSets([shop.Set, context.Set], query, maxResults: 10)));
    }

    [Fact]
    public void A_selection_grows_from_the_segment_to_the_file()
    {
        var fixture = new Fixture("a:\n  b: 1\n  c: [\"x ${shop.us‸er.id}\", 2]\nd: 1");
        Assert.Equal(
            [
                "user",
                "shop.user.id",
                "${shop.user.id}",
                "x ${shop.user.id}",
                "\"x ${shop.user.id}\"",
                "[\"x ${shop.user.id}\", 2]",
                "c: [\"x ${shop.user.id}\", 2]",
                "b: 1\n  c: [\"x ${shop.user.id}\", 2]",
                "a:\n  b: 1\n  c: [\"x ${shop.user.id}\", 2]",
                fixture.Files["app.yml"].TrimEnd(),
                fixture.Files["app.yml"],
            ],
            Selections.At(fixture.CursorManifest, fixture.Cursor).Select(span => fixture.CursorManifest.Text[span].ToString()).Reverse()
        );
    }
}
