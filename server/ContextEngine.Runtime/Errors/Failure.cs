using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime;

/// <summary>An error before it is tied to a chain of keys. A failed read or load is remembered as one, for every key that needs it.</summary>
internal sealed record Failure(StateErrorKind Kind, StateErrorCause? Cause, string Reason, string? Help, Place? Place)
{
    public static Failure Of(Block block, StateErrorCause cause, string reason, string? help) =>
        new(
            block.Kind == BlockKind.Load ? StateErrorKind.LoadFailed : StateErrorKind.StoreFailed,
            cause,
            reason,
            help,
            Runtime.Place.Of(block)
        );

    public static Failure Incomplete(Block block)
    {
        var missing = string.Join(", ", block.Missing.Select(property => $"`{block.DeclaredOn.Manifest.Dialect.NameOf(property)}`"));
        return Of(block, StateErrorCause.ConfigMissing, $"The `{block.Name}` block lacks {missing}.", "Add what it lacks to the manifest.");
    }

    public static Failure Flawed(Block block, Flaw flaw) =>
        Of(block, StateErrorCause.ConfigMissing, flaw.Message, flaw.Help) with
        {
            Place = new(block.DeclaredOn.Manifest, flaw.Span),
        };

    public static Failure Unsupported(Block store) =>
        Of(
            store,
            StateErrorCause.UnsupportedClient,
            $"`{store.ClientName}` cannot be a store.",
            $"Use one of {Names(Vocabulary.Clients.Where(client => client.Store is not null))}."
        );

    public static Failure NotConfigured(Block block) =>
        block.Client switch
        {
            ClientKind.Unknown when block.DeclaredOn.Manifest.Dialect.IsOpen => Of(
                block,
                StateErrorCause.ClientNotConfigured,
                $"No client serves the name `{block.ClientName}`.",
                "Say which one does under `stores` in context-engine.json."
            ),
            ClientKind.Unknown => Of(
                block,
                StateErrorCause.ClientNotConfigured,
                $"There is no client named `{block.ClientName}`.",
                $"Use one of {Names(Vocabulary.Clients)}."
            ),
            ClientKind.Kvs => Of(
                block,
                StateErrorCause.ClientNotConfigured,
                "No KVS client is configured.",
                "Set `kvs.url` in the profile to a `redis://` URL, or to `memory:` to try it out. In an application, set `StateClients.Kvs`."
            ),
            _ => Of(
                block,
                StateErrorCause.ClientNotConfigured,
                $"No {Vocabulary.ClientOf(block.Client)!.Name} client is configured.",
                $"Set `StateClients.{block.Client}`."
            ),
        };

    public static Failure TooLarge(Place place) =>
        new(
            StateErrorKind.LimitExceeded,
            null,
            "The value is over the limit of 16 MiB.",
            "Load less of it, or look for placeholders that repeat a large value.",
            place
        );

    public static Failure TooDeep(Place place) =>
        new(
            StateErrorKind.LimitExceeded,
            null,
            $"The value is nested more than {ValueJson.MaxDepth} levels deep.",
            "Nest it less deeply.",
            place
        );

    /// <summary>The limit that a value is over, if any.</summary>
    public static Failure? OverLimit(Value? value, Place place) =>
        value?.Size > Manifests.Limits.Bytes ? TooLarge(place)
        : value?.Depth > ValueJson.MaxDepth ? TooDeep(place)
        : null;

    private static string Names(IEnumerable<ClientTerm> clients) => string.Join(", ", clients.Select(client => $"`{client.Name}`"));
}

/// <summary>What a client gave: a value, nothing, or a failure.</summary>
internal readonly record struct Fetched(Value? Value, Failure? Failure = null)
{
    public static Fetched Failed(Failure failure) => new(null, failure);
}
