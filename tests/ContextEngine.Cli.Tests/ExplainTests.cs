namespace ContextEngine.Cli.Tests;

public sealed class ExplainTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ExplainTests() =>
        _folder.Write(
            "my set/shop.yml",
            """
            db:
              _load: {client: Env, map: {password: DB_PASSWORD}}
              # For the read-only role.
              password: hunter2
            """
        );

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Explain_prints_the_hover_and_the_location() =>
        Assert.Equal(
            new(
                0,
                """
                shop.db.password  # default: ********
                For the read-only role.

                _load Env from shop.db · variable DB_PASSWORD
                Reads environment variable DB_PASSWORD.

                Declared at my set/shop.yml:4

                """,
                ""
            ),
            CommandLine.Run(_folder.Path, "explain", "shop.db.password")
        );

    [Fact]
    public void Markdown_links_to_the_lines() =>
        Assert.Contains(
            "from [shop.db](my%20set/shop.yml#L1)",
            CommandLine.Run(_folder.Path, "explain", "shop.db.password", "--format", "markdown").Out
        );

    [Theory]
    [InlineData("shop.db.pasword", "Did you mean `shop.db.password`?")]
    [InlineData("db.password", "Did you mean `shop.db.password`?")]
    [InlineData("shop.db.something_else", "Run `context-engine explain shop.db` to see")]
    [InlineData("nowhere", "starts with the name of its file")]
    public void An_unknown_key_gets_a_hint(string key, string help)
    {
        var outcome = CommandLine.Run(_folder.Path, "explain", key);
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(help, outcome.Error);
        Assert.All(["effects", "impact", "graph"], command => Assert.Equal(outcome, CommandLine.Run(_folder.Path, command, key)));
    }
}
