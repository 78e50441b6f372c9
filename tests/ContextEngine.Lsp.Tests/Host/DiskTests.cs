using ContextEngine.Testing.Lsp;
using static ContextEngine.Lsp.Tests.Host.Samples;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>Changes to files and folders that are made outside the editor.</summary>
public sealed class DiskTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Changed_deleted_and_moved_files_and_folders_are_detected(bool clientWatches)
    {
        _folder.WithSet("app/manifests");
        await using var server = await LspServer.StartAsync(_folder.Path, clientWatches ? Watching : null);
        Assert.Empty(await server.ShownAsync());
        void Tell(int type, string path) => server.Watched(type, clientWatches ? [path] : []);

        _folder.Write("app/manifests/shop.yml", ShopWithTypo);
        Tell(Changed, "app/manifests/shop.yml");
        await server.ShowsAsync("app/manifests/shop.yml", "unknown-key");

        File.Delete(_folder.PathOf("app/manifests/request.yml"));
        Tell(Deleted, "app/manifests/request.yml");
        await server.ShowsAsync("app/manifests/shop.yml", "unknown-file");

        Directory.Move(_folder.PathOf("app"), _folder.PathOf("moved.v2"));
        Tell(Deleted, "app");
        Tell(Created, "moved.v2");
        await server.ShowsAsync("moved.v2/manifests/shop.yml", "unknown-file");
        await server.ShowsAsync("app/manifests/shop.yml");

        Directory.Delete(_folder.PathOf("moved.v2"), recursive: true);
        Tell(Deleted, "moved.v2");
        await server.ShowsAsync("moved.v2/manifests/shop.yml");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_branch_switch_changes_hundreds_of_files_and_leaves_the_open_buffer_alone(bool clientWatches)
    {
        static string Name(int i) => $"set{i % 3}/part{i}.yml";
        for (var i = 0; i < 3; i++)
            _folder.WithSet($"set{i}");
        for (var i = 0; i < 300; i++)
            _folder.Write(Name(i), i % 2 == 0 ? ShopWithTypo : Shop);
        await using var server = await LspServer.StartAsync(_folder.Path, clientWatches ? Watching : null);
        server.Open(Name(1));
        Assert.Equal(150, (await server.ShownAsync()).Count);

        for (var i = 200; i < 300; i++)
            File.Delete(_folder.PathOf(Name(i)));
        int[] written = [.. Enumerable.Range(0, 200), .. Enumerable.Range(300, 100)];
        foreach (var i in written)
            _folder.Write(Name(i), i % 2 == 1 ? ShopWithTypo : Shop);
        if (clientWatches)
            server.Watched(Changed, Enumerable.Range(0, 400).Select(Name));

        for (var i = 0; i < 400; i++)
            await server.ShowsAsync(Name(i), i != 1 && i % 2 == 1 && written.Contains(i) ? ["unknown-key"] : []);
    }

    [Fact]
    public async Task A_new_folder_stays_in_the_workspace_if_its_file_is_opened_before_the_watcher_event()
    {
        await using var server = await LspServer.StartAsync(_folder.Path, Watching);
        await server.IdleAsync();
        _folder.WithSet("new", ShopWithTypo);

        server.Open("new/shop.yml");
        server.Watched(Created, "new/shop.yml", "new/request.yml");
        await server.IdleAsync();
        server.Close("new/shop.yml");

        Assert.Equal([server.UriOf("new/shop.yml")], await server.ShownUrisAsync());
    }

    [Fact]
    public async Task The_client_is_asked_to_watch_and_if_it_refuses_we_do()
    {
        _folder.WithSet();
        await using var server = LspServer.Launch(_folder.Path);
        server.Answer = (_, _) => throw new LspErrorException(-32601, "No.");
        await server.InitializeAsync(Watching);

        var registration = Assert.Single((await server.NotificationAsync("client/registerCapability"))["registrations"].AsArray());
        Assert.Equal("workspace/didChangeWatchedFiles", (string)registration["method"]);
        await server.IdleAsync();
        _folder.Write("shop.yml", ShopWithTypo);

        await server.ShowsAsync("shop.yml", "unknown-key");
    }

    [Fact]
    public async Task Only_the_folders_that_are_searched_or_listed_take_a_watch()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux needs a watch for each folder.");
        _folder.WithSet("app");
        _folder.Write(".gitignore", "dist/\n");
        for (var i = 0; i < 50; i++)
        {
            _folder.WithSet($"dist/{i}", ShopWithTypo);
            _folder.Write($"node_modules/{i}/index.js", "");
        }
        await using var server = await LspServer.StartAsync(_folder.Path);
        await server.IdleAsync();
        int Watches() =>
            Directory
                .GetFiles($"/proc/{server.Process.Id}/fd")
                .Where(descriptor => new FileInfo(descriptor).LinkTarget == "anon_inode:inotify")
                .Sum(descriptor =>
                    File.ReadLines(descriptor.Replace("/fd/", "/fdinfo/"))
                        .Count(line => line.StartsWith("inotify", StringComparison.Ordinal))
                );
        Assert.Equal(2, Watches());

        _folder.Write(".gitignore", "");
        await server.ShowsAsync("dist/7/shop.yml", "unknown-key");
        _folder.Write(".gitignore", "dist/\n");
        await server.ShowsAsync("dist/7/shop.yml");

        _folder.Write("context-engine.json", """{ "manifests": ["dist/7"] }""");
        await server.ShowsAsync("dist/7/shop.yml", "unknown-key");
        await server.IdleAsync();
        Assert.Equal(4, Watches());
        _folder.WithSet("dist/7");
        await server.ShowsAsync("dist/7/shop.yml");
    }

    [Fact]
    public async Task Configuration_changes_apply_at_once_and_get_diagnostics()
    {
        const string name = "context-engine.json";
        _folder.WithSet("manifests", ShopWithTypo);
        await using var server = await LspServer.StartAsync(_folder.Path);
        await server.ShowsAsync("manifests/shop.yml", "unknown-key");

        _folder.Write(name, """{ "rules": { "unknown-key": "off" } }""");
        await server.ShowsAsync("manifests/shop.yml");

        server.Open(name, """{ "rules": { "unknown-key": "warning" } }""");
        Assert.Empty(await server.DiagnosticsAsync(name));
        Assert.Equal(2, (int)(await server.ShowsAsync("manifests/shop.yml", "unknown-key"))[0]["severity"]);

        server.Change(name, "{\n  \"rulez\": {}\n}");
        var diagnostic = Assert.Single(await server.DiagnosticsAsync(name));
        Assert.Contains("rulez", (string)diagnostic["message"]);
        Assert.Equal(1, (int)diagnostic["range"]["start"]["line"]);

        server.Close(name);
        Assert.Empty(await server.ShownAsync());
        File.Delete(_folder.PathOf(name));
        await server.ShowsAsync("manifests/shop.yml", "unknown-key");
    }

    [Fact]
    public async Task Workspace_folders_can_be_added_and_removed()
    {
        _folder.WithSet("one", ShopWithTypo).WithSet("two", ShopWithTypo).WithSet("three", ShopWithTypo);
        await using var server = await LspServer.StartAsync(_folder.Path, new() { Folders = ["one", "two"] });
        Assert.Equal([server.UriOf("one/shop.yml"), server.UriOf("two/shop.yml")], await server.ShownUrisAsync());

        object[] Folder(string name) => [new { uri = server.UriOf(name), name }];
        server.Notify("workspace/didChangeWorkspaceFolders", new { @event = new { added = Folder("three"), removed = Folder("one") } });

        Assert.Equal([server.UriOf("three/shop.yml"), server.UriOf("two/shop.yml")], await server.ShownUrisAsync());
        _folder.Write("three/shop.yml", Shop);
        await server.ShowsAsync("three/shop.yml");
    }

    [Fact]
    public async Task With_no_workspace_folder_an_open_file_brings_its_set_which_is_watched_until_it_closes()
    {
        _folder.WithSet();
        await using var server = await LspServer.StartAsync(_folder.Path, Watching with { Folders = [] });
        await server.IdleAsync();
        server.Open("shop.yml");
        Assert.Empty(await server.ShownAsync());

        _folder.Write("request.yml", Request.Replace("user_id", "id").Replace("InMemory", "Nonsense"));
        await server.ShowsAsync("shop.yml", "unknown-key");
        await server.ShowsAsync("request.yml", "unknown-client");

        server.Close("shop.yml");
        Assert.Empty(await server.ShownAsync());
    }

    [Fact]
    public async Task A_change_right_after_a_folder_outside_the_workspace_was_read_is_detected()
    {
        await using var server = await LspServer.StartAsync(_folder.Path, Watching with { Folders = [] });
        for (var i = 0; i < 10; i++)
        {
            _folder.WithSet($"set{i}");
            server.Open($"set{i}/shop.yml");
            Assert.Empty(await server.DiagnosticsAsync($"set{i}/shop.yml"));

            _folder.Write($"set{i}/request.yml", Request.Replace("user_id", "id"));

            await server.ShowsAsync($"set{i}/shop.yml", "unknown-key");
            server.Close($"set{i}/shop.yml");
        }
    }

    [Fact]
    public async Task Indexing_shows_progress_without_waiting_for_a_slow_client()
    {
        for (var i = 0; i < 100; i++)
            _folder.WithSet($"set{i}", i == 99 ? ShopWithTypo : Shop);
        using var allowed = new ManualResetEventSlim();
        await using var server = LspServer.Launch(_folder.Path);
        server.Answer = (_, _) => allowed.Wait(JsonRpcPeer.Patience) ? null : "late";
        await server.InitializeAsync(new() { Capabilities = new { window = new { workDoneProgress = true } } });

        var token = (string)(await server.NotificationAsync("window/workDoneProgress/create"))["token"];
        await server.ShowsAsync("set99/shop.yml", "unknown-key");
        Assert.Empty(server.TakeNotifications("$/progress"));
        allowed.Set();

        var begin = await server.NotificationAsync("$/progress");
        Assert.Equal((token, "begin"), ((string)begin["token"], (string)begin["value"]["kind"]));
        await server.NotificationAsync("$/progress", progress => (string)progress["value"]["kind"] == "end");
    }
}
