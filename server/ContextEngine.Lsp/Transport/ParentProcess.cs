using System.Diagnostics;

namespace ContextEngine.Lsp.Transport;

/// <summary>Detects that the editor has exited, even if another process keeps the server's input open.</summary>
internal static class ParentProcess
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>Completes when the process exits. Never completes if the id is unknown from the start, as inside a container.</summary>
    public static async Task WaitForExitAsync(int id)
    {
        await Task.Delay(Interval / 4);
        if (!IsAlive(id))
            await Task.Delay(Timeout.Infinite);
        while (IsAlive(id))
            await Task.Delay(Interval);
    }

    private static bool IsAlive(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
