namespace ContextEngine.Runtime;

/// <summary>The ways in which a client fails.</summary>
public enum ClientFailure
{
    /// <summary>A general failure, such as a refused connection, a timeout, invalid SQL, an HTTP error status or a path outside the root.</summary>
    Failed,

    /// <summary>Something that the call needs is not configured, such as a named connection.</summary>
    NotConfigured,

    /// <summary>The stored or received data cannot be parsed, or the value cannot be serialized.</summary>
    BadData,

    /// <summary>The value is over 16 MiB.</summary>
    TooLarge,
}

/// <summary>
/// The exception that a client throws. The engine adds the key, the client and the manifest location. It treats any
/// other exception as <see cref="ClientFailure.Failed"/>.
/// </summary>
/// <param name="failure">The way in which the client failed.</param>
/// <param name="message">The cause, in complete sentences and without any password.</param>
/// <param name="help">A suggestion for fixing the error.</param>
public sealed class ClientException(ClientFailure failure, string message, string? help = null) : Exception(message)
{
    /// <summary>The way in which the client failed.</summary>
    public ClientFailure Failure { get; } = failure;

    /// <summary>A suggestion for fixing the error.</summary>
    public string? Help { get; } = help;
}
