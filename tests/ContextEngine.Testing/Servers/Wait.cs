namespace ContextEngine.Testing.Servers;

/// <summary>Waits for what a server does in its own time.</summary>
public static class Wait
{
    public static TimeSpan Limit { get; } = TimeSpan.FromSeconds(90);

    public static void Until(Func<bool> condition, Func<string> failure)
    {
        for (var end = DateTime.UtcNow + Limit; !condition(); Thread.Sleep(25))
            if (DateTime.UtcNow > end)
                throw new TimeoutException(failure());
    }
}
