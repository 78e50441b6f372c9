namespace ContextEngine.Clients.Tests.Local;

public sealed class FileTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FileClient _client;

    public FileTests()
    {
        _client = new(_folder.PathOf("root"));
        _folder.Write("root/in.json", "1");
        _folder.Write("root-sibling/out.json", "2");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Files_are_set_read_listed_and_deleted_and_leave_nothing_behind()
    {
        var name = $"users/愛子{new string('x', 240)}.json";
        Assert.Null(await _client.GetAsync(name));
        Assert.Null(await _client.GetAsync("in.json/below"));
        await _client.UpdateAsync(name, _ => null);
        Assert.False(await _client.DeleteAsync(name));
        Assert.False(Directory.Exists(_folder.PathOf("root/users")));

        await _client.SetAsync(name, [1]);
        await _client.UpdateAsync(name, old => [.. old, 2]);
        Assert.Equal([1, 2], await _client.GetAsync(name));
        Assert.Equal(["in.json"], await _client.ListAsync());
        Assert.True(await _client.DeleteAsync(name));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.PathOf("root/users")));
    }

    [Theory]
    [InlineData("../root-sibling/out.json", "outside the root")]
    [InlineData("a/../../root-sibling/out.json", "outside the root")]
    [InlineData("{folder}/root-sibling/out.json", "outside the root")]
    [InlineData("..", "outside the root")]
    [InlineData(".", "root folder itself")]
    [InlineData("", "empty")]
    [InlineData("in.json\0.txt", "NUL")]
    [InlineData(".context-engine-0.lock", "reserved for locks")]
    public Task A_path_cannot_leave_the_root(string path, string words) =>
        RejectsEveryOperation(path.Replace("{folder}", _folder.Path), words);

    [Fact]
    public async Task A_link_works_only_inside_the_root()
    {
        File.CreateSymbolicLink(_folder.PathOf("root/file"), "../root-sibling/out.json");
        File.CreateSymbolicLink(_folder.PathOf("root/dangling"), _folder.PathOf("root-sibling/new.json"));
        Directory.CreateSymbolicLink(_folder.PathOf("root/folder"), _folder.PathOf("root-sibling"));
        File.CreateSymbolicLink(_folder.PathOf("root/indirect"), "folder/../root-sibling/out.json");
        foreach (var path in new[] { "file", "dangling", "folder/out.json", "folder/new/new.json", "indirect" })
            await RejectsEveryOperation(path, "link on the path leads outside");
        File.CreateSymbolicLink(_folder.PathOf("root/loop"), "loop");
        await RejectsEveryOperation("loop", "loop");

        File.CreateSymbolicLink(_folder.PathOf("root/alias"), "in.json");
        Directory.CreateSymbolicLink(_folder.PathOf("current"), _folder.PathOf("root"));
        await new FileClient(_folder.PathOf("current")).SetAsync("alias", [9]);
        Assert.Equal([9], await _client.GetAsync("in.json"));
    }

    [Fact]
    public async Task A_failed_update_leaves_the_old_file_and_frees_the_lock()
    {
        await Assert.ThrowsAsync<IOException>(async () => await _client.UpdateAsync("in.json", _ => throw new IOException()));
        await Fails(
            async () => await _client.UpdateAsync("in.json", _ => new byte[17 << 20]),
            "over 16 MiB",
            failure: ClientFailure.TooLarge
        );
        Assert.Equal("1"u8.ToArray(), await _client.GetAsync("in.json"));
        Assert.True(await _client.DeleteAsync("in.json"));
    }

    [Fact]
    public async Task Waiting_for_the_lock_can_be_cancelled()
    {
        using var other = await FileWriter.AcquireAsync(_client.Resolve("in.json"), default);
        await CanBeCancelled(token => _client.SetAsync("in.json", [], token).AsTask(), Task.CompletedTask);
        Assert.Equal(["in.json"], await _client.ListAsync());
    }

    [Fact]
    public async Task A_private_file_stays_private()
    {
        var path = _folder.PathOf("root/in.json");
        if (OperatingSystem.IsWindows())
            Assert.Skip("Windows has no file modes.");
        else
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        await _client.SetAsync("in.json", [1]);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(path).UnixFileMode);
    }

    [Fact]
    public async Task A_path_that_is_not_a_usable_file_is_a_client_error()
    {
        _folder.Write("root/folder/large.json", new byte[(16 << 20) + 1]);
        await Fails(async () => await _client.GetAsync("folder/large.json"), "over 16 MiB", failure: ClientFailure.TooLarge);
        await Fails(async () => await _client.GetAsync("folder"), "is a folder");
        await Fails(async () => await _client.SetAsync("in.json/below", []), "cannot be written");
        await Fails(async () => await _client.SetAsync(new string('x', 300), []), "The file cannot be");
        await Fails(async () => await new FileClient(_folder.PathOf("absent")).ListAsync(), "does not exist");
    }

    private async Task RejectsEveryOperation(string path, string words)
    {
        foreach (var client in new[] { _client, DryRun.Over(new() { File = _client }).File })
        {
            await Fails(async () => await client.GetAsync(path), words);
            await Fails(async () => await client.SetAsync(path, []), words);
            await Fails(async () => await client.UpdateAsync(path, _ => []), words);
            await Fails(async () => await client.DeleteAsync(path), words);
        }
        Assert.Equal("2", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(_folder.PathOf("root-sibling")))));
    }
}
