using ContextEngine.Lsp.Hosting;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Disk;

/// <summary>Reports the progress of indexing a large workspace, or of other work with many items. It never blocks that work.</summary>
internal sealed class IndexProgress(Session session, string title = "Indexing manifests", string items = "files") : IDisposable
{
    public const int MinFiles = 100;

    private readonly Lock _lock = new();
    private string? _token;
    private bool _isShown,
        _isFinished;
    private int _percentage;

    public void Report(int done, int total)
    {
        if (total < MinFiles)
            return;
        lock (_lock)
        {
            if (_token is null)
            {
                _token = $"index-{Guid.NewGuid():N}";
                if (session.Client.Supports("window.workDoneProgress"))
                    session.InBackground("Showing progress", BeginAsync);
            }
            var percentage = (int)(100L * done / total);
            if (percentage <= _percentage)
                return;
            _percentage = percentage;
            if (_isShown)
                Send(
                    new()
                    {
                        ["kind"] = "report",
                        ["message"] = $"{done} of {total} {items}",
                        ["percentage"] = percentage,
                    }
                );
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isFinished = true;
            if (_isShown)
                End();
        }
    }

    private async Task BeginAsync()
    {
        if (await session.Connection.SendRequestAsync("window/workDoneProgress/create", new JObject { ["token"] = _token }) is null)
            return;
        lock (_lock)
        {
            Send(
                new()
                {
                    ["kind"] = "begin",
                    ["title"] = title,
                    ["percentage"] = _percentage,
                }
            );
            _isShown = true;
            if (_isFinished)
                End();
        }
    }

    private void End() => Send(new() { ["kind"] = "end" });

    private void Send(JObject value) => session.Connection.Notify("$/progress", new JObject { ["token"] = _token, ["value"] = value });
}
