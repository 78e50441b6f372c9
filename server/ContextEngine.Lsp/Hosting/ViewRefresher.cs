namespace ContextEngine.Lsp.Hosting;

/// <summary>Tells the client to ask again for lenses, hints and tokens, which one file's change can alter in another.</summary>
internal sealed class ViewRefresher(Session session)
{
    /// <summary>A refresh makes the client ask about every visible document, so there is not one for each keystroke.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(400);

    private static readonly string[] Features = ["codeLens", "inlayHint", "semanticTokens"];

    private int _isDue;

    public void Refresh()
    {
        var refreshable = Array.FindAll(Features, feature => session.Client.Supports($"workspace.{feature}.refreshSupport"));
        if (refreshable.Length == 0 || Interlocked.Exchange(ref _isDue, 1) == 1)
            return;
        session.InBackground("Refreshing the views", async () =>
        {
            await Task.Delay(Interval);
            Volatile.Write(ref _isDue, 0);
            foreach (var feature in refreshable)
                _ = session.Connection.AskAsync($"workspace/{feature}/refresh");
        });
    }
}
