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

    /// <summary>A placeholder has no value, or one that cannot be put into text.</summary>
    UnresolvedPlaceholder,

    /// <summary>A value is over 16 MiB, or nested too deeply.</summary>
    LimitExceeded,

    /// <summary>The key's load gave no value.</summary>
    LoadFailed,

    /// <summary>The key's store could not be read or written.</summary>
    StoreFailed,
}

/// <summary>Why a manifest, a load or a store failed.</summary>
public enum StateErrorCause
{
    /// <summary>There is no manifest of that name.</summary>
    FileNotFound,

    /// <summary>Two files claim the name, such as <c>shop.yml</c> and <c>shop.yaml</c>.</summary>
    AmbiguousFile,

    /// <summary>The manifest, or what a load fetched, is not well-formed.</summary>
    ParseError,

    /// <summary>The application, or the profile, has no such client or connection.</summary>
    ClientNotConfigured,

    /// <summary>The block lacks a property, or has one with a value that cannot be used.</summary>
    ConfigMissing,

    /// <summary>No row, no entry, no file, HTTP 404, or none of the mapped variables set.</summary>
    NotFound,

    /// <summary>Refused, timed out, bad SQL, another HTTP status, or a path outside the root.</summary>
    ClientError,

    /// <summary>The record cannot be read as a value, or the value cannot be written into it.</summary>
    SerializeError,

    /// <summary>The client cannot be a store.</summary>
    UnsupportedClient,
}

/// <summary>A failed operation. Its message names the key, the place in the manifest and the keys that led there, with secrets masked.</summary>
public sealed class StateException : Exception
{
    internal StateException(Failure failure, string[] chain)
    {
        Kind = failure.Kind;
        Cause = failure.Cause;
        Reason = failure.Reason;
        Help = failure.Help;
        Location = failure.Place?.ToLocation();
        Chain = chain;
    }

    /// <summary>What went wrong.</summary>
    public StateErrorKind Kind { get; }

    /// <summary>Why, for a manifest, a load or a store that failed.</summary>
    public StateErrorCause? Cause { get; }

    /// <summary>What happened, without the key, the place and the chain that <see cref="Message"/> adds.</summary>
    public string Reason { get; }

    /// <summary>The likely remedy.</summary>
    public string? Help { get; }

    /// <summary>The key that failed: the last of <see cref="Chain"/>.</summary>
    public string Key => Chain[^1];

    /// <summary>The keys from the one that was asked for to the one that failed.</summary>
    public IReadOnlyList<string> Chain { get; }

    /// <summary>The place in the manifest. Null where there is no manifest to point at.</summary>
    public ManifestLocation? Location { get; }

    /// <inheritdoc/>
    public override string Message =>
        $"{Key}{(Location is null ? "" : $" ({Path.GetFileName(Location.File)}:{Location.Line}:{Location.Column})")}: {Reason}"
        + (Help is null ? "" : $" {Help}")
        + (Chain.Count > 1 ? $" Chain: {string.Join(" → ", Chain)}." : "");
}
