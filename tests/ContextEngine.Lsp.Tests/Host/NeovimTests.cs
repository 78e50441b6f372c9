using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class NeovimTests
{
    [Fact]
    public async Task The_documented_setup_gives_diagnostics_a_hover_a_definition_and_a_value()
    {
        using var folder = new TempFolder().WithSet("work", Samples.ShopWithTypo);
        folder.Write("work/request.yml", "# Who is asking.\n" + Samples.Request);
        folder.Write("work/context-engine.json", """{ "profiles": { "local": { "memory": { "user": 7 } } } }""");
        var setup = folder.Write("init.lua", Repository.Page("editors").Split("```lua")[1].Split("```")[0]);
        File.Copy(Repository.PathOf("tests/ContextEngine.Lsp.Tests/Host/neovim.lua"), folder.PathOf("user.lua"));

        using var neovim = Start(folder, "--headless", "-n", "-i", "NONE", "-u", setup, "-c", "luafile ../user.lua");
        var (output, errors) = (neovim.StandardOutput.ReadToEndAsync(), neovim.StandardError.ReadToEndAsync());
        await neovim.WaitForExitAsync().WaitAsync(JsonRpcPeer.Patience * 3);

        var seen = JsonNode.Parse(await output);
        Assert.True(seen["failure"] is null, $"{seen}\n{await errors}");
        Assert.Matches("^4: .*user_ID", (string)seen["diagnostic"]);
        Assert.Equal("request.user_id = 7", (string)seen["evaluated"]);
        Assert.Contains("Who is asking.", (string)seen["hover"]);
        Assert.Equal("request.yml:2", (string)seen["definition"]);
    }

    private static Process Start(TempFolder folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("nvim", arguments)
        {
            WorkingDirectory = folder.PathOf("work"),
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        foreach (var kind in (string[])["CONFIG", "DATA", "STATE", "CACHE"])
            start.Environment[$"XDG_{kind}_HOME"] = folder.PathOf("home");
        try
        {
            return Process.Start(start);
        }
        catch (Win32Exception) when (Environment.GetEnvironmentVariable("CI") != "true")
        {
            Assert.Skip("Neovim is not installed.");
            throw;
        }
    }
}
