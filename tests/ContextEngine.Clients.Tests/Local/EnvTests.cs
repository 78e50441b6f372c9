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
    [InlineData("A=prod\nV=$A-assets.$A", "prod-assets.prod")]
    [InlineData("V=pa$$word", "pa$word")]
    [InlineData("V=5$ or $5", "5$ or $5")]
    [InlineData("V=Nina's \"Bakery\"", "Nina's \"Bakery\"")]
    [InlineData("V={\"a\":1}#2", "{\"a\":1}#2")]
    [InlineData("V=見本　花子", "見本　花子")]
    [InlineData("V = C:\\new ", "C:\\new")]
    [InlineData("V: yaml style", "yaml style")]
    [InlineData("V", null)]
    [InlineData("V='it\\'s\r\n\\n$$'", "it's\n\\n$$")]
    [InlineData("V=\"\\\"\\$A\\t\\\\\\777\\0101\" # note", "\"$A\t\\\\777A")]
    [InlineData("E=\nV=${E:-a}|${E-b}|${UNSET_-c}|${E:+d}|${E+e}|${E?f}", "a||c||e|")]
    [InlineData("A=x\nV=${UNSET_:-${A:-y}-{z}}!", "x-{z}!")]
    public void A_file_is_read_as_shells_and_editors_write_it(string text, string? expected) =>
        Assert.Equal(expected, new EnvClient(_folder.Write(".env", text))["V"]);

    [Theory]
    [InlineData("A=1\ntangerine-walrus and more\nB=2", ".env:2:")]
    [InlineData("A=1\n\nB=\"tangerine-walrus\nC=3\nD=4\n", ".env:3:")]
    [InlineData("A=\"one\ntwo\"\nB='x'tangerine-walrus", ".env:3:")]
    [InlineData("A=1\nB=${tangerine-walrus", ".env:2: a `${` has no closing")]
    [InlineData("A=${tangerine walrus}", ".env:1: `${` must be followed by a variable")]
    [InlineData("A=\nB=${A:?set it}", ".env:2: the required variable A is empty: set it.")]
    [InlineData("A=1\nB＝tangerine-walrus", ".env:2: the equals sign is a full-width")]
    public Task A_malformed_file_names_the_line_and_not_its_text(string text, string words) =>
        Fails(() => Task.FromResult(new EnvClient(_folder.Write(".env", text))), words, failure: ClientFailure.BadData);

    [Fact]
    public async Task Expansion_is_limited()
    {
        var doubling = _folder.Write("wide.env", "A=x\n" + string.Concat(Enumerable.Repeat("A=$A$A\n", 60)));
        await Fails(() => Task.FromResult(new EnvClient(doubling)), "limit of 16 MiB", failure: ClientFailure.BadData);
        var nested = _folder.Write("deep.env", "A=" + string.Concat(Enumerable.Repeat("${UNSET_:-", 10_000)) + new string('}', 10_000));
        await Fails(() => Task.FromResult(new EnvClient(nested)), "64 levels", failure: ClientFailure.BadData);
    }

    [Fact]
    public void Names_and_lines_are_found_without_evaluating_and_despite_errors()
    {
        var (entries, errors) = EnvFileParser.Parse("# note\nexport A=${B:?no}\nKEY=\"one\nC=two\"\nnot valid\nD\n");
        Assert.Equal([("A", 2), ("KEY", 3), ("D", 6)], entries.Select(entry => (entry.Name, entry.Line)));
        Assert.Equal(5, Assert.Single(errors).Line);
    }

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
