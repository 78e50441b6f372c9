using System.Runtime.CompilerServices;

namespace ContextEngine.Clients;

public sealed partial class RedisClient : IScannableClient
{
    /// <summary>The server and the database, without credentials.</summary>
    internal string Name => $"{_sessions.Target}, database {_sessions.Target.Database}";

    /// <inheritdoc/>
    public async IAsyncEnumerable<IReadOnlyList<string>> ScanAsync(
        IReadOnlyList<string> pieces,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var session = await _sessions.GetAsync(pieces[0], cancellationToken).ConfigureAwait(false);
        await foreach (var keys in session.ScanAsync(string.Join('*', pieces.Select(EscapeGlob)), cancellationToken).ConfigureAwait(false))
            yield return keys;
    }

    /// <inheritdoc/>
    public async ValueTask<RawRecord?> ReadRawAsync(string key, CancellationToken cancellationToken = default)
    {
        var session = await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false);
        return await session.ReadRawAsync(key, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> CompareAndSwapAsync(
        string key,
        byte[]? expected,
        byte[]? replacement,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    )
    {
        var session = await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false);
        if (replacement is null)
            return await session.DeleteIfEqualAsync(key, expected, cancellationToken).ConfigureAwait(false);
        var result = await session
            .SwapAsync(key, expected, replacement, expected is null ? ttl : null, cancellationToken)
            .ConfigureAwait(false);
        return result.Outcome == SwapOutcome.Written;
    }

    private static string EscapeGlob(string text) =>
        string.Concat(text.Select(character => character is '*' or '?' or '[' or ']' or '\\' ? $"\\{character}" : $"{character}"));
}
