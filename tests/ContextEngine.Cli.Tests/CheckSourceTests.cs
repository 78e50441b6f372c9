using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Tests;

/// <summary><c>check</c> with profiles, and with diagnostics in files that are not manifests.</summary>
public sealed class CheckSourceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public CheckSourceTests()
    {
        _folder.Write("app.yml", "site:\n  _load: {client: File, key: site.json, map: {banner: banner}}\n  banner:\n");
        _folder.Write("context-engine.json", """{ "defaultProfile": "good", "profiles": { "good": {}, "broken": { "fileRoot": "b" } } }""");
        _folder.Write("site.json", """{"banner": 1}""");
        _folder.Write("b/site.json", """{"password": "hunter2",}""");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_profile_comes_from_the_option_or_the_variable()
    {
        var withVariable = new CommandLine(_folder.Path) { Variables = { [ProfileResolver.Variable] = "broken" } };

        Assert.Equal(0, CommandLine.Run(_folder.Path, "check", "--deny-warnings").Status);
        Assert.Equal(1, CommandLine.Run(_folder.Path, "check", "--deny-warnings", "--profile", "broken", "--today", "2030-01-31").Status);
        Assert.Equal(1, withVariable.With("check", "--deny-warnings").Status);
        Assert.Equal(0, withVariable.With("check", "--deny-warnings", "--profile", "good").Status);
        Assert.Contains("Did you mean `good`?", CommandLine.Run(_folder.Path, "check", "--profile", "godo").Error);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("sarif")]
    [InlineData("github")]
    public void A_damaged_file_is_named_but_not_quoted(string format)
    {
        var output = CommandLine.Run(_folder.Path, "check", "--profile", "broken", "--format", format).Out;

        Assert.Contains("b/site.json", output);
        Assert.Contains("trailing comma", output);
        Assert.DoesNotContain("hunter2", output);
    }
}
