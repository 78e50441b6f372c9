namespace ContextEngine.Clients.Tests.Local;

public sealed class EnvTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _name = $"TEST_{Guid.NewGuid():N}";

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Precedence_is_overrides_then_file_then_process_and_the_process_is_never_changed()
    {
        Environment.SetEnvironmentVariable(_name, "process");
        var file = _folder.Write(".env", $"{_name}=file");
        Assert.Equal("process", await new EnvClient().GetAsync(_name));
        Assert.Equal("file", await new EnvClient(file).GetAsync(_name));
        var client = new EnvClient(file, [new(_name, "override")]);
        Assert.Equal("override", await client.GetAsync(_name));

        await client.SetAsync(_name, "set");
        Assert.Equal("set", client[_name]);
        Assert.True(await client.DeleteAsync(_name));
        Assert.False(await client.DeleteAsync(_name));
        Assert.Null(client[_name]);
        Assert.Equal("process", Environment.GetEnvironmentVariable(_name));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("# Only a comment", null)]
    [InlineData("\uFEFFV=東京 # note\r\nW=1\r\n", "東京")]
    [InlineData("V=", "")]
    [InlineData("export V='a$b #c'", "a$b #c")]
    [InlineData("V=1\nV=2", "2")]
    [InlineData("A=x\nV=\"${A}\\ny\"", "x\ny")]
    public void A_file_is_read_as_shells_and_editors_write_it(string text, string? expected) =>
        Assert.Equal(expected, new EnvClient(_folder.Write(".env", text))["V"]);

    [Theory]
    [InlineData("A=1\ntangerine-walrus and more\nB=2", ".env:2:")]
    [InlineData("A=1\n\nB=\"tangerine-walrus\nC=3\nD=4\n", ".env:3:")]
    [InlineData("A=\"one\ntwo\"\nB='x'tangerine-walrus", ".env:3:")]
    [InlineData("A=\"\\777\"", "invalid escape")]
    public Task A_malformed_file_names_the_line_and_not_its_text(string text, string words) =>
        Fails(() => Task.FromResult(new EnvClient(_folder.Write(".env", text))), words, failure: ClientFailure.BadData);

    [Fact]
    public void One_file_never_sees_the_variables_of_another()
    {
        _ = new EnvClient(_folder.Write("first.env", $"{_name}=private"));
        Assert.Equal("[]", new EnvClient(_folder.Write("second.env", $"V=[${{{_name}}}]"))["V"]);
    }

    [Fact]
    public async Task A_file_that_is_missing_or_not_text_is_an_error()
    {
        await Fails(() => Task.FromResult(new EnvClient(_folder.PathOf(".env"))), ".env does not exist");
        var path = _folder.Write(".env", [.. "A=1\nB="u8, 0xFF, 0xFE]);
        await Fails(() => Task.FromResult(new EnvClient(path)), ".env:2:", failure: ClientFailure.BadData);
    }
}
