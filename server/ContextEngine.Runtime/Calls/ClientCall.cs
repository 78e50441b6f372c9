using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Calls;

/// <summary>Describes one call to a client, for the trace and for errors. It has either a store key or a query.</summary>
internal sealed record ClientCall(string Action, Key Key, Block Block, Value? StoreKey, Query? Query = null)
{
    public ClientCall(string action, Key key, Endpoint endpoint)
        : this(action, key, endpoint.Block, endpoint.StoreKey) { }

    public string Client => Vocabulary.ClientOf(Block.Client)!.Name;

    public Value Target => StoreKey ?? Query!.Sql;

    public IReadOnlyList<Value>? Parameters => Query?.Parameters;

    public TimeSpan? Ttl { get; init; }
}
