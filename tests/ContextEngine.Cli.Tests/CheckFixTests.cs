using System.Text;

namespace ContextEngine.Cli.Tests;

public sealed class CheckFixTests : IDisposable
{
    private const string Before = "# 名前\r\nid: 1\r\na:\r\n  _store: {client: kvs, key: $<app.id>-$<app.id>} # c\r\nb: ${app.di}";
    private const string After = "# 名前\r\nid: 1\r\na:\r\n  _store: {client: KVS, key: '${app.id}-${app.id}'} # c\r\nb: ${app.di}";
    private const string Cargo = "[dependencies]\nstate-engine = \"0.1\"";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    public void Fix_keeps_the_encoding_and_reports_the_remaining_diagnostics(string name, bool hasMark)
    {
        var cargo = _folder.Write("Cargo.toml", Cargo);
        var encoding = Encoding.GetEncoding(name);
        var mark = hasMark ? encoding.GetPreamble() : [];
        var path = _folder.Write("app.yml", [.. mark, .. encoding.GetBytes(Before)]);

        var outcome = CommandLine.Run(_folder.Path, "check", "--fix", "--format", "json");
        Assert.Equal([.. mark, .. encoding.GetBytes(After)], File.ReadAllBytes(path));
        Assert.Equal((1, "Made 2 changes in 1 file.\n"), (outcome.Status, outcome.Error));
        Assert.Equal(CommandLine.Run(_folder.Path, "check", "--format", "json").Out, outcome.Out);
        Assert.Equal([path], Directory.GetFileSystemEntries(_folder.Path).Except([cargo]));
    }

    [Fact]
    public void Fix_skips_files_that_are_broken_ignored_or_not_selected()
    {
        const string Store = "a:\n  _store: {client: kvs, key: k}";
        Dictionary<string, string> files = new()
        {
            ["broken.yml"] = Store + "\nb: [",
            ["ignored.yml"] = Store + " # context-engine: ignore[client-spelling]",
            ["other.yml"] = Store,
        };
        foreach (var (name, text) in files)
            _folder.Write(name, text);
        Assert.Equal("", CommandLine.Run(_folder.Path, "check", "--fix", "broken.yml", "ignored.yml").Error);
        Assert.All(files, file => Assert.Equal(file.Value, File.ReadAllText(_folder.PathOf(file.Key))));
    }

    [Fact]
    public void A_link_stays_a_link_and_the_file_keeps_its_mode()
    {
        if (OperatingSystem.IsWindows())
            return;
        _folder.Write("Cargo.toml", Cargo);
        var target = _folder.Write("kept/app.txt", Before);
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        var link = File.CreateSymbolicLink(_folder.PathOf("app.yml"), target).FullName;
        CommandLine.Run(_folder.Path, "check", "--fix");
        Assert.Equal((After, target), (File.ReadAllText(target), new FileInfo(link).LinkTarget));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Fact]
    public void A_read_only_file_is_reported_and_not_changed()
    {
        var file = new FileInfo(_folder.Write("app.yml", Before)) { IsReadOnly = true };
        var outcome = CommandLine.Run(_folder.Path, "check", "--fix");
        file.IsReadOnly = false;
        Assert.Contains("app.yml was not fixed. It is read-only.", outcome.Error);
        Assert.Contains("client-spelling", outcome.Out);
        Assert.Equal(Before, File.ReadAllText(file.FullName));
    }
}
