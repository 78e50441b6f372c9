namespace ContextEngine.Clients;

/// <summary>Decides how long a GET waits after 429 or 503 before it is sent again.</summary>
internal static class HttpRetries
{
    private const int MaxRetries = 3;
    private static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(100);

    /// <summary>The delay, or null if the request has been tried often enough or the delay does not fit in the time that is left.</summary>
    public static TimeSpan? DelayAfter(HttpResponseMessage response, int retries, TimeSpan timeLeft)
    {
        // The random part keeps the requests that failed together from coming back together.
        var delay = RetryAfter(response) ?? FirstDelay * (1 << retries) * (1 + (Random.Shared.NextDouble() / 2));
        return retries < MaxRetries && delay < timeLeft ? delay : null;
    }

    /// <summary>Reads <c>Retry-After</c>. A date is compared with the server's own clock, which may differ from ours.</summary>
    public static TimeSpan? RetryAfter(HttpResponseMessage response)
    {
        var header = response.Headers.RetryAfter;
        var delay = header?.Delta ?? header?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow);
        return delay < TimeSpan.Zero ? TimeSpan.Zero : delay;
    }
}
