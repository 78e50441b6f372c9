namespace ContextEngine.Runtime;

/// <summary>What went wrong in an operation.</summary>
public enum StateErrorKind
{
    /// <summary>The key's manifest could not be read.</summary>
    ManifestLoadFailed,

    /// <summary>No manifest declares the key.</summary>
    KeyNotFound,

    /// <summary>The key depends on itself, or on a chain of more than 20 keys.</summary>
    RecursionLimitExceeded,

    /// <summary>A placeholder has no value, or has one that cannot be inserted into a string.</summary>
    UnresolvedPlaceholder,

    /// <summary>A value is over 16 MiB or nested too deeply, or a list of rows is too long.</summary>
    LimitExceeded,

    /// <summary>The key's load failed or found nothing.</summary>
    LoadFailed,

    /// <summary>The key's store could not be read or written.</summary>
    StoreFailed,

    /// <summary>A value breaks a constraint of its key, or cannot be converted to the key's type.</summary>
    InvalidValue,
}

/// <summary>Why a manifest, a load or a store failed.</summary>
public enum StateErrorCause
{
    /// <summary>There is no manifest of that name.</summary>
    FileNotFound,

    /// <summary>Two files have the same manifest name, such as <c>shop.yml</c> and <c>shop.yaml</c>.</summary>
    AmbiguousFile,

    /// <summary>The manifest, or the data that a load read, is not well-formed.</summary>
    ParseError,

    /// <summary>The application, or the profile, has no such client or connection.</summary>
    ClientNotConfigured,

    /// <summary>A required property of the block is missing, or a property has an invalid value.</summary>
    ConfigMissing,

    /// <summary>No row, no entry, no file, HTTP 404, or none of the mapped variables set.</summary>
    NotFound,

    /// <summary>Any other client error, such as a refused connection, a timeout, invalid SQL, an HTTP error status or a path outside the root.</summary>
    ClientError,

    /// <summary>The record cannot be read as a value, or the value cannot be written into it.</summary>
    SerializeError,

    /// <summary>The client cannot be a store.</summary>
    UnsupportedClient,
}

/// <summary>A failed operation. The message includes the key, its manifest location and the key chain, with secrets masked.</summary>
public sealed class StateException : Exception
{
    internal StateException(ErrorInfo error, string[] chain)
    {
        Kind = error.Kind;
        Cause = error.Cause;
        Reason = error.Reason;
        Help = error.Help;
        Location = error.Location?.ToLocation();
        Chain = chain;
    }

    /// <summary>What went wrong.</summary>
    public StateErrorKind Kind { get; }

    /// <summary>The specific cause, if a manifest, a load or a store failed.</summary>
    public StateErrorCause? Cause { get; }

    /// <summary>What happened, without the key, the location and the chain that <see cref="Message"/> adds.</summary>
    public string Reason { get; }

    /// <summary>A suggestion for fixing the error.</summary>
    public string? Help { get; }

    /// <summary>The key that failed: the last of <see cref="Chain"/>.</summary>
    public string Key => Chain[^1];

    /// <summary>The keys being resolved, from the requested key to the one that failed.</summary>
    public IReadOnlyList<string> Chain { get; }

    /// <summary>The location in the manifest, or null if the error has none.</summary>
    public ManifestLocation? Location { get; }

    /// <inheritdoc/>
    public override string Message =>
        $"{Key}{(Location is null ? "" : $" ({Path.GetFileName(Location.File)}:{Location.Line}:{Location.Column})")}: {Reason}"
        + (Help is null ? "" : $" {Help}")
        + (Chain.Count > 1 ? $" Chain: {string.Join(" → ", Chain)}." : "");
}
