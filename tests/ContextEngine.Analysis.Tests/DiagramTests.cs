using ContextEngine.Analysis.Graph;

namespace ContextEngine.Analysis.Tests;

public sealed class DiagramTests
{
    private readonly Fixture _shop = new(
        """
        # request.yml
        id:
          _load: { client: InMemory, key: id }
        unused: 1
        # shop.yml
        db:
          host: localhost
        user:
          _store: { client: kvs, key: "user:${request.id}" }
          _load: { client: Db, connection: "${shop.db}", table: users, where: "id = ${request.id}", map: { name: name } }
          name:
        page:
          title: Hello ${shop.user.name}
        """
    );

    [Fact]
    public void A_key_is_drawn_with_its_dependencies_and_dependents()
    {
        var diagram = Diagram.OfKey(DependencyGraph.Of(_shop.Set), _shop.Key("shop.user.name"));

        Assert.Equal(
            [
                "shop.db Child shop.db.host",
                "shop.page.title Default shop.user.name",
                "shop.user.name Load shop.db",
                "shop.user.name Store request.id",
            ],
            diagram.Edges.Select(edge => $"{edge.From} {edge.Kind} {edge.To}").Order(StringComparer.Ordinal)
        );
        Assert.Equal(5, diagram.Keys.Length);
    }

    [Fact]
    public void A_file_diagram_includes_referenced_keys_and_omits_unreferenced_collections()
    {
        var graph = DependencyGraph.Of(_shop.Set);

        Assert.Equal(
            "shop.db shop.db.host shop.user shop.user.name shop.page.title request.id",
            Paths(Diagram.OfFile(graph, _shop["shop.yml"]))
        );
        Assert.Equal(
            "request.id request.unused shop.db shop.db.host shop.user shop.user.name shop.page.title",
            Paths(Diagram.OfSet(graph))
        );
        Assert.StartsWith("shop.page shop.page.title", Paths(Diagram.OfKey(graph, _shop.Key("shop.page"))));
    }

    [Fact]
    public void A_source_has_its_canonical_client_name()
    {
        var key = _shop.Key("shop.user.name");

        Assert.Equal(("Db", "KVS"), (KeySource.LoadOf(key), KeySource.StoreOf(key)));
    }

    [Fact]
    public void Only_the_edges_of_a_cycle_are_marked()
    {
        var fixture = new Fixture("# a.yml\nx: ${y}\ny: ${x}\nz: ${x}\n");

        var edges = Diagram.OfSet(DependencyGraph.Of(fixture.Set)).Edges;

        Assert.Equal([("x", true), ("y", true), ("z", false)], edges.Select(edge => (edge.From.Name, edge.IsOnCycle)));
    }

    [Fact]
    public void A_large_diagram_is_cut_to_the_nearest_keys()
    {
        var fixture = new Fixture("# a.yml\nk0: 1\n" + string.Concat(Enumerable.Range(1, 4999).Select(n => $"k{n}: ${{k{n - 1}}}\n")));
        var whole = Diagram.OfSet(DependencyGraph.Of(fixture.Set));

        Assert.Equal("a.k70 a.k69 a.k71 a.k68 a.k72", Paths(whole.Around(fixture.Key("a.k70"), 5)));
        Assert.Equal("a.k0 a.k1 a.k2", Paths(whole.Around(null, 3)));
        Assert.Same(whole, whole.Around(null, 5000));
    }

    [Fact]
    public void A_dense_diagram_is_cut_until_its_edges_are_few_enough()
    {
        var keys = Enumerable
            .Range(0, 40)
            .Select(n => $"k{n}: x{string.Concat(Enumerable.Range(0, n).Select(other => $"${{k{other}}}"))}\n");
        var fixture = new Fixture("# a.yml\n" + string.Concat(keys));

        var cut = Diagram.OfSet(DependencyGraph.Of(fixture.Set)).Around(null, 40);

        Assert.InRange(cut.Edges.Length, 80, 160);
    }

    private static string Paths(Diagram diagram) => string.Join(' ', diagram.Keys.Select(key => key.Path));
}
