using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime;

/// <summary>The data of a <see cref="StateException"/> without its key chain, so that one failed read or load can be cached for all keys that need it.</summary>
internal sealed record ErrorInfo(StateErrorKind Kind, StateErrorCause? Cause, string Reason, string? Help, ManifestSpan? Location)
{
    /// <summary>Whether the same call may succeed when it is tried again.</summary>
    public bool IsTransient => Cause == StateErrorCause.ClientError;

    public static ErrorInfo Of(Block block, StateErrorCause cause, string reason, string? help) =>
        new(
            block.Kind == BlockKind.Load ? StateErrorKind.LoadFailed : StateErrorKind.StoreFailed,
            cause,
            reason,
            help,
            Runtime.ManifestSpan.Of(block)
        );

    public static ErrorInfo Incomplete(Block block)
    {
        var missing = string.Join(", ", block.Missing.Select(property => $"`{block.DeclaredOn.Manifest.Dialect.NameOf(property)}`"));
        return Of(
            block,
            StateErrorCause.ConfigMissing,
            $"The `{block.Name}` block is missing {missing}.",
            "Add the missing properties to the block."
        );
    }

    public static ErrorInfo InvalidProperty(Block block, PropertyError invalid) =>
        Of(block, StateErrorCause.ConfigMissing, invalid.Message, invalid.Help) with
        {
            Location = new(block.DeclaredOn.Manifest, invalid.Span),
        };

    public static ErrorInfo Unsupported(Block store) =>
        Of(
            store,
            StateErrorCause.UnsupportedClient,
            $"`{store.ClientName}` cannot be a store.",
            $"Use one of {Names(Vocabulary.Clients.Where(client => client.Store is not null))}."
        );

    public static ErrorInfo NotConfigured(Block block) =>
        block.Client switch
        {
            ClientKind.Unknown when block.DeclaredOn.Manifest.Dialect.AllowsCustomNames => Of(
                block,
                StateErrorCause.ClientNotConfigured,
                $"No client is configured for the name `{block.ClientName}`.",
                "Map the name to a client under `stores` in context-engine.json."
            ),
            ClientKind.Unknown => Of(
                block,
                StateErrorCause.ClientNotConfigured,
                $"Unknown client `{block.ClientName}`.",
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

    public static ErrorInfo TooLarge(ManifestSpan location) =>
        new(
            StateErrorKind.LimitExceeded,
            null,
            "The value exceeds the limit of 16 MiB.",
            "Load less data, or look for placeholders that repeat a large value.",
            location
        );

    public static ErrorInfo TooDeep(ManifestSpan location) =>
        new(
            StateErrorKind.LimitExceeded,
            null,
            $"The value is nested more than {ValueJson.MaxDepth} levels deep.",
            "Reduce the nesting.",
            location
        );

    /// <summary>Returns an error if a value exceeds the size or depth limit.</summary>
    public static ErrorInfo? OverLimit(Value? value, ManifestSpan location) =>
        value switch
        {
            { Size: > Manifests.Limits.MaxBytes } => TooLarge(location),
            { Depth: > ValueJson.MaxDepth } => TooDeep(location),
            _ => null,
        };

    /// <summary>Appends a sentence to an exception's message, which may be empty or lack a final period.</summary>
    public static string JoinSentences(string message, string next) =>
        message.TrimEnd() switch
        {
            "" => next,
            [.., '.' or '?' or '!'] sentence => $"{sentence} {next}",
            var fragment => $"{fragment}. {next}",
        };

    private static string Names(IEnumerable<ClientDefinition> clients) => string.Join(", ", clients.Select(client => $"`{client.Name}`"));
}

/// <summary>The result of a client call: a value, an error, or neither for a miss.</summary>
internal readonly record struct ClientResult(Value? Value, ErrorInfo? Error = null)
{
    public static ClientResult Failed(ErrorInfo error) => new(null, error);
}
