using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.CallHierarchy;
using ContextEngine.Editor.FindReferences;

namespace ContextEngine.Editor.Tests;

public sealed class ReferenceTests
{
    [Theory]
    [InlineData(
        """
            # shop.yml
            user:
              _load:
                client: Env
                map: {prefs.theme: THEME, name: prefs}
                      ^^^^^ MapTarget
              pre‸fs:
              ^^^^^ Declaration
                theme:
              copy: ${prefs}
                      ^^^^^ Placeholder
            prefs: ${prefs}
            # page.yml
            a: "\t${shop.user.prefs.theme} $<shop.user.prefs> ${shop.prefs}"
                              ^^^^^ Placeholder
                                                       ^^^^^ Placeholder
            b: >
              folded
              ${shop.user.prefs.unknown}
                          ^^^^^ Placeholder
            c: "${shop.user.prefs
                            ^^^^^ Placeholder
            """
    )]
    [InlineData(
        """
            a: &shared
              name: 1
              ^^^^ Declaration
              text: ${name}
                      ^^^^ Placeholder
            b: *shared
            c: ${app.a.name} ${app.b.na‸me}
                       ^^^^ Placeholder
                                     ^^^^ Placeholder
            """
    )]
    [InlineData(
        """
            user:
              i‸d:
              ^^ Declaration
                _get: {store: Memory, key: id}
            id: ${user.id}
                       ^^ Placeholder
            page: ${id}
            """
    )]
    public void References_find_every_path_through_the_key(string text)
    {
        var fixture = new Fixture(text);
        var found = References.At(fixture.Set, fixture.CursorManifest, fixture.Cursor, withDeclaration: true);
        fixture.AssertMarks(found.Select(use => Fixtures.MarkOf(use.In, use.Span, use.Kind.ToString())));
        Assert.Equal(found[1..], References.At(fixture.Set, fixture.CursorManifest, fixture.Cursor, withDeclaration: false));
    }

    [Fact]
    public void Highlights_stay_in_their_file()
    {
        var fixture = new Fixture(
            """
            # shop.yml
            id: 1
            copy: ${id}
            # page.yml
            a: ${shop.i‸d} ${shop.id}
                      ^^
                                 ^^
            """
        );
        fixture.AssertMarks(
            References.Highlights(fixture.Set, fixture.CursorManifest, fixture.Cursor).Select(use => Fixtures.MarkOf(use.In, use.Span))
        );
    }

    [Fact]
    public void The_hierarchy_follows_inherited_placeholders_both_ways()
    {
        var fixture = new Fixture(
            """
            id: 1
            tongue: en
            user:
              _store: {client: KVS, key: "u:${id}"}
              _load: {client: File, key: "${id}.json"}
              locale: ${app.tongue}
            """
        );
        var graph = DependencyGraph.Of(fixture.Set);
        Assert.Equal(
            ["app.id (store, load) 2", "app.tongue (default) 1"],
            Described(KeyHierarchy.DependsOn(graph, fixture.Key("app.user.locale")))
        );
        Assert.Equal(
            ["app (child) 1", "app.user (store, load) 2", "app.user.locale (store, load) 2"],
            Described(KeyHierarchy.UsedBy(graph, fixture.Key("app.id"))).Order()
        );

        static IEnumerable<string> Described(List<RelatedKey> neighbours) =>
            neighbours.Select(each => $"{each.Key} ({each.Reason}) {each.Spans.Count}");
    }
}
