using System.Diagnostics;

namespace ContextEngine.Runtime.Calls;

/// <summary>When the current HTTP call times out. A cancellation token does not tell, and the client must know whether a retry fits.</summary>
internal static class CallDeadline
{
    private static readonly AsyncLocal<(long Start, TimeSpan Timeout)?> Current = new();

    /// <summary>The time that is left, or null if the call does not come from a <see cref="State"/> with a timeout.</summary>
    public static TimeSpan? TimeLeft => Current.Value is var (start, timeout) ? timeout - Stopwatch.GetElapsedTime(start) : null;

    /// <summary>Sets the deadline until the calling async method returns.</summary>
    public static void Start(TimeSpan timeout) => Current.Value = timeout > TimeSpan.Zero ? (Stopwatch.GetTimestamp(), timeout) : null;
}
