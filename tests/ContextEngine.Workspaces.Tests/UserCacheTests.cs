namespace ContextEngine.Workspaces.Tests;

public sealed class UserCacheTests
{
    [Fact]
    public void An_empty_XDG_CACHE_HOME_counts_as_not_set()
    {
        Dictionary<string, string> variables = new() { ["HOME"] = Path.GetTempPath(), ["LOCALAPPDATA"] = Path.GetTempPath() };
        var usual = UserCache.Folder(variables.GetValueOrDefault);
        Assert.NotNull(usual);

        variables["XDG_CACHE_HOME"] = "";
        Assert.Equal(usual, UserCache.Folder(variables.GetValueOrDefault));
    }
}
