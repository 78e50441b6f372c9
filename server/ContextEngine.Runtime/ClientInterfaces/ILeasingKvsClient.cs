namespace ContextEngine.Runtime;

/// <summary>
/// A key-value store with leases. With them, instances share one load for a miss, and a slow load cannot overwrite a newer
/// change. An entry has one lease for each load that fills it. <see cref="IKvsClient.SetAsync"/>, <see cref="IKvsClient.UpdateAsync"/>
/// and <see cref="IKvsClient.DeleteAsync"/> must void all of an entry's leases, even if the entry does not exist.
/// </summary>
public interface ILeasingKvsClient : IKvsClient
{
    /// <summary>
    /// Atomically takes the lease unless it is held, makes it last for at least <paramref name="duration"/>, and reads the entry.
    /// Returns null if the server does not allow leases, and the engine then works without them.
    /// </summary>
    ValueTask<KvsLeaseStatus?> AcquireLeaseAsync(KvsLease lease, TimeSpan duration, CancellationToken cancellationToken = default);

    /// <summary>
    /// Updates the entry as <see cref="IKvsClient.UpdateAsync"/> does and releases the lease, provided that it still has this token.
    /// Otherwise writes nothing and returns false. <paramref name="ttl"/> may shorten the life of an existing entry, but never lengthens it.
    /// </summary>
    ValueTask<bool> FillAsync(
        KvsLease lease,
        Func<Value?, Value?> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    );

    /// <summary>Releases the lease without writing. Returns whether it still had this token.</summary>
    ValueTask<bool> ReleaseLeaseAsync(KvsLease lease, CancellationToken cancellationToken = default);
}

/// <summary>A claim to fill an entry with the result of a load.</summary>
/// <param name="key">The entry's key.</param>
/// <param name="name">Names the load, the same in every instance.</param>
/// <param name="token">Identifies this claim.</param>
public sealed class KvsLease(string key, string name, string token)
{
    /// <summary>The entry's key.</summary>
    public string Key { get; } = key;

    /// <summary>Names the load, the same in every instance.</summary>
    public string Name { get; } = name;

    /// <summary>Identifies this claim.</summary>
    public string Token { get; } = token;
}

/// <summary>The result of asking for a lease.</summary>
/// <param name="token">The token that holds the lease. It is the caller's if the lease was free.</param>
/// <param name="entry">The entry's current value, or null.</param>
public sealed class KvsLeaseStatus(string token, Value? entry)
{
    /// <summary>The token that holds the lease. It is the caller's if the lease was free.</summary>
    public string Token { get; } = token;

    /// <summary>The entry's current value, or null.</summary>
    public Value? Entry { get; } = entry;
}
