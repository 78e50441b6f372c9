using System.Diagnostics;

namespace ContextEngine.Clients.Tests;

/// <summary>Runs one of the programs that are built into the test output folder.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;

    public ChildProcess(string name, string[] arguments, Dictionary<string, string> environment = null)
    {
        var dotnet = Path.GetFullPath("../../../dotnet", System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory());
        var start = new ProcessStartInfo(dotnet, [Path.Join(AppContext.BaseDirectory, name + ".dll"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            WorkingDirectory = AppContext.BaseDirectory,
        };
        foreach (var (variable, text) in environment ?? [])
            start.Environment[variable] = text;
        _process = Process.Start(start);
    }

    public static ChildProcess Probe(TempFolder folder, string kvsUrl = "memory:") =>
        new("ContextEngine.Clients.Probe", [folder.Path, kvsUrl]);

    public async Task<string> ReadLineAsync() =>
        await _process.StandardOutput.ReadLineAsync().WaitAsync(Wait.Limit) ?? throw new EndOfStreamException("The process has ended.");

    public async Task<string> AskAsync(string command)
    {
        await _process.StandardInput.WriteLineAsync(command);
        return await ReadLineAsync();
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
