namespace ContextEngine.Lsp.Hosting;

/// <summary>Tells the client to refresh lenses, hints and tokens, because an edit in one file can change them in another.</summary>
internal sealed class ViewRefresher(Session session)
{
    /// <summary>Throttles refreshes, because each one makes the client send requests for every visible document.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(400);

    private static readonly string[] Features = ["codeLens", "inlayHint", "semanticTokens"];

    private int _isScheduled;

    public void Refresh()
    {
        var refreshable = Array.FindAll(Features, feature => session.Client.Supports($"workspace.{feature}.refreshSupport"));
        if (refreshable.Length == 0 || Interlocked.Exchange(ref _isScheduled, 1) == 1)
            return;
        session.InBackground("Refreshing the views", async () =>
        {
            await Task.Delay(Interval);
            Volatile.Write(ref _isScheduled, 0);
            foreach (var feature in refreshable)
                _ = session.Connection.SendRequestAsync($"workspace/{feature}/refresh");
        });
    }
}
