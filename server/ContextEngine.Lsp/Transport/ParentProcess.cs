using System.Diagnostics;

namespace ContextEngine.Lsp.Transport;

/// <summary>Notices an editor that died while another process still holds the server's input open.</summary>
internal static class ParentProcess
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>Ends when the process does. An id that is unknown from the start, as inside a container, is not watched.</summary>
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
