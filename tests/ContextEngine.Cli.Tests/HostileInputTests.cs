using System.Diagnostics;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Cli.Tests;

/// <summary>Runs the executable on hostile input, with its heap limited to 1 GiB.</summary>
public sealed class HostileInputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names => [.. Hostile.Manifests.Keys, "binary bytes"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Check_reports_a_hostile_file_and_still_checks_the_others(string name)
    {
        var isText = Hostile.Manifests.TryGetValue(name, out var hostile);
        _folder.Write("hostile.yml", isText ? System.Text.Encoding.UTF8.GetBytes(hostile.Text()) : Hostile.Binary());
        _folder.Write("shop.yml", "greeting: ${nobody}\n");

        var (status, output, error) = await RunAsync("check", "hostile.yml", "shop.yml");

        Assert.Equal((1, ""), (status, error));
        Assert.StartsWith($"error[{hostile.Code ?? "yaml-syntax"}]", output);
        Assert.Contains("shop.yml:1:11", output);
        Assert.InRange(output.Length, 1, 2_000_000);
    }

    [Theory]
    [InlineData("hostile.t12")]
    [InlineData("hostile.reply")]
    public async Task Eval_of_a_value_that_grows_without_limit_is_an_error(string key)
    {
        using var endless = Hostile.EndlessServer();
        _folder.Write("hostile.yml", $"{Hostile.MultiplyingTemplates}reply:\n  _load: {{ client: HTTP, url: \"{endless.Url}/\" }}\n");
        _folder.Write("context-engine.json", """{ "profiles": { "patient": { "timeoutSeconds": 60 } } }""");

        var outcome = await RunAsync("eval", key, "--format", "json");

        Assert.Equal((1, "LimitExceeded"), (outcome.Status, (string)outcome.Json["error"]["kind"]));
    }

    private async Task<Outcome> RunAsync(params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(LspServer.Executable, arguments)
            {
                WorkingDirectory = _folder.Path,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["DOTNET_GCHeapHardLimit"] = Hostile.HeapCap },
            }
        );
        try
        {
            var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(JsonRpcPeer.Patience);
            await process.WaitForExitAsync();
            return new(process.ExitCode, printed[0], printed[1]);
        }
        finally
        {
            process.Kill();
        }
    }
}
