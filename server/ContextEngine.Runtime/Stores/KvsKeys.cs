namespace ContextEngine.Runtime.Stores;

/// <summary>The cache keys that the engine keeps beside a record. Each starts with the record's key, so the same ACL pattern covers it.</summary>
internal static class KvsKeys
{
    /// <summary>Follows the record's key in the key of its leases.</summary>
    public const string LeaseInfix = ":ce-lease:";

    /// <summary>Follows the record's key in the key of a copy for <c>stale</c>.</summary>
    public const string StaleInfix = ":ce-stale:";

    /// <summary>Whether a cache key contains leases or a copy, and not a record.</summary>
    public static bool IsInternal(string key) =>
        key.Contains(LeaseInfix, StringComparison.Ordinal) || key.Contains(StaleInfix, StringComparison.Ordinal);
}
