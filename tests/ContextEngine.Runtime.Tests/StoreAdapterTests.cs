using ContextEngine.Manifests.Language;
using ContextEngine.Runtime.Stores;

namespace ContextEngine.Runtime.Tests;

public class StoreAdapterTests
{
    [Fact]
    public void Every_store_in_the_vocabulary_has_its_own_adapter()
    {
        var stores = Vocabulary.Clients.Where(client => client.Store is not null).ToList();
        Assert.NotEmpty(stores);
        Assert.Distinct(stores.Select(store => StoreAdapters.For(store.Kind, new()).GetType()));
    }

    [Fact]
    public void A_client_that_cannot_be_a_store_has_no_adapter() =>
        Assert.All(Enum.GetValues<ClientKind>().Where(kind => Vocabulary.ClientOf(kind)?.Store is null), kind =>
            Assert.Throws<ArgumentOutOfRangeException>(() => StoreAdapters.For(kind, new()))
        );
}
