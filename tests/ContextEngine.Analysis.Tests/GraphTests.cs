using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Tests;

public class GraphTests
{
    private readonly Fixture _shop = new(
        """
        # request.yml
        id: { _load: { client: InMemory, key: id } }
        locale:
        # shop.yml
        user:
          _store: { client: KVS, key: "user:${request.id}" }
          _load: { client: File, key: "${folder}", map: { name: name } }
          name: ${request.locale}
          me: { _load: { client: State, key: "${name}" } }
        folder: users
        group:
          title: ${shop.user.me}
        loop: ${loop}
        """
    );

    private DependencyGraph Graph => field ??= DependencyGraph.Of(_shop.Set);

    [Theory]
    [InlineData("shop.user.name", "Store request.id!", "Load shop.folder", "Default request.locale")]
    [InlineData("shop.user", "Store request.id!", "Load shop.folder", "Default request.locale")]
    [InlineData("shop.user.me", "Alias shop.user.name!")]
    [InlineData("shop.group", "Child shop.group.title!")]
    public void A_key_depends_on_its_store_then_its_load_then_its_default(string key, params string[] expected) =>
        Assert.Equal(expected, Graph.DependenciesOf(_shop.Key(key)).Select(step => $"{step.Kind} {step.To}{(step.IsHard ? "!" : "")}"));

    [Fact]
    public void One_inherited_placeholder_makes_several_dependents()
    {
        var id = _shop.Key("request.id");

        Assert.Equal("shop.user", Assert.Single(Graph.UsesOf(id)).DeclaredOn.Path);
        Assert.Equal(["request", "shop.user", "shop.user.name"], Graph.DependentsOf(id).Select(step => step.From.Path));
    }

    [Fact]
    public void The_inputs_of_a_key_include_leaves_with_no_source() =>
        Assert.Equal(["request.id", "request.locale"], Graph.InputsOf(_shop.Key("shop.group")).Select(key => key.Path));

    [Fact]
    public void Cycles_are_found_for_keys_and_placeholders()
    {
        Assert.Equal(["shop.loop"], _shop.Set.Keys.Where(key => Graph.CycleOf(key) == CycleKind.Hard).Select(key => key.Path));
        Assert.Equal(
            ["loop"],
            _shop["shop.yml"].Placeholders.Where(each => Graph.CycleOf(each) != CycleKind.None).Select(each => each.WrittenPath)
        );
    }

    [Fact]
    public void Targets_that_would_create_a_hard_cycle_are_detected()
    {
        var user = _shop.Key("shop.user");

        Assert.Equal(
            ["shop", "shop.user", "shop.user.name", "shop.user.me", "shop.group", "shop.group.title"],
            Closing(Graph.WouldCloseHardCycle(user, user.Store.Find(PropertyKind.Key)))
        );
        Assert.Empty(Closing(Graph.WouldCloseHardCycle(user, user.Load.Find(PropertyKind.Key))));
        Assert.Equal(["shop", "shop.folder"], Closing(Graph.WouldCloseHardCycle(_shop.Key("shop.folder"), null)));
    }

    private IEnumerable<string> Closing(Predicate<Manifests.Model.Key> test) =>
        _shop.Set.Keys.Where(key => test(key)).Select(key => key.Path);
}
