namespace ContextEngine.Runtime;

/// <summary>The ways in which a client fails.</summary>
public enum ClientFailure
{
    /// <summary>Refused, timed out, bad SQL, a bad status, a path outside the root.</summary>
    Failed,

    /// <summary>Something that the call needs was never set up, such as a named connection.</summary>
    NotConfigured,

    /// <summary>What the client holds or was sent cannot be read as a value, or the value cannot be written.</summary>
    BadData,

    /// <summary>The value is over 16 MiB.</summary>
    TooLarge,
}

/// <summary>
/// What a client throws. The engine adds the key, the client and the place in the manifest, and takes any other
/// exception for <see cref="ClientFailure.Failed"/>.
/// </summary>
/// <param name="failure">The way in which the client failed.</param>
/// <param name="message">What happened, in whole sentences and without any password.</param>
/// <param name="help">The likely remedy.</param>
public sealed class ClientException(ClientFailure failure, string message, string? help = null) : Exception(message)
{
    /// <summary>The way in which the client failed.</summary>
    public ClientFailure Failure { get; } = failure;

    /// <summary>The likely remedy.</summary>
    public string? Help { get; } = help;
}
