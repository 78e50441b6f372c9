using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace ContextEngine.Clients.Tests.Library;

public sealed class ManifestVersionTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FakeTimeProvider _time = new();
    private readonly LogRecorder _log = new();
    private int _versions;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_config_map_update_never_mixes_two_versions()
    {
        Deploy(App("one"), "name: one");
        using var host = await StartAsync();
        Assert.Equal("one", await Get(host, "app.name"));

        Deploy(App("two"), "name: two");
        LetItPoll();

        Assert.Equal("one", await Get(host, "site.name"));
    }

    [Fact]
    public async Task Reading_during_updates_gives_one_version()
    {
        Deploy(App("0"), "name: 0");
        var updates = Task.Run(() =>
        {
            for (var version = 1; version < 200; version++)
                Deploy(App($"{version}"), $"name: {version}");
        });
        do
        {
            if (Record.Exception(() => ManifestFiles.Read(_folder.Path, null).Contents.AssertSameVersion()) is { } error)
                Assert.Contains("kept changing", Assert.IsType<IOException>(error).Message);
        } while (!updates.IsCompleted);
        await updates;
        ManifestFiles.Read(_folder.Path, null).Contents.AssertSameVersion();
    }

    [Fact]
    public async Task Reloading_changes_new_requests_only()
    {
        Deploy(App("one"), "name: one");
        using var host = await StartAsync(options => options.ReloadManifests = true);
        using var running = host.Services.CreateScope();
        var state = running.ServiceProvider.GetRequiredService<State>();

        Deploy(App("two"), "name: two");
        LetItPoll();

        Assert.Equal(
            ["two", "two", "one"],
            new[] { await Get(host, "app.name"), await Get(host, "site.name"), await state.GetAsync<string>("site.name") }
        );
    }

    [Theory]
    [InlineData("title: two", "app.yml:3:7: unknown-key")]
    [InlineData("name: [two", "site.yml:1:7: yaml-syntax")]
    public async Task A_version_that_adds_an_error_is_logged_once_and_not_used(string site, string error)
    {
        Deploy(App("one"), "name: one");
        using var host = await StartAsync(options => options.ReloadManifests = true);

        Deploy(App("two"), site);
        LetItPoll();
        LetItPoll();
        Assert.Equal("one", await Get(host, "app.name"));
        Assert.Single(_log.Lines, line => line.Contains("previous version stays in use") && line.Contains(error));

        Deploy(App("three"), "name: three");
        LetItPoll();
        Assert.Equal("three", await Get(host, "app.name"));
    }

    [Fact]
    public async Task An_error_is_logged_at_startup_and_is_not_kept_after_its_fix()
    {
        Deploy(App("one"), "name: [one");
        using var host = await StartAsync();
        Assert.Contains(_log.Lines, line => line.StartsWith("Manifest error: site.yml:1:7: yaml-syntax", StringComparison.Ordinal));
        Assert.Equal(StateErrorCause.ParseError, (await Assert.ThrowsAsync<StateException>(() => Get(host, "site.name"))).Cause);

        Deploy(App("two"), "name: two");
        LetItPoll();
        Assert.Equal("two", await Get(host, "site.name"));

        Deploy(App("three"), "name: three");
        LetItPoll();
        Assert.Equal("two", await Get(host, "site.name"));
    }

    [Fact]
    public async Task An_option_makes_errors_fatal_but_other_yaml_in_the_folder_is_ignored()
    {
        _folder.Write("compose.yml", "image: web:${TAG}\n---\nkind: Service");
        Deploy(App("one"), "name: one");
        (await StartAsync(options => options.FailOnManifestErrors = true)).Dispose();

        Deploy(App("two"), "title: two");
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(options => options.FailOnManifestErrors = true));
        Assert.Contains("app.yml:3:7: unknown-key", error.Message);
    }

    [Fact]
    public async Task A_syntax_error_in_a_file_that_only_code_reads_is_not_kept_until_a_restart()
    {
        _folder.Write("flags.yml", "beta: [on");
        Deploy(App("one"), "name: one");
        using var host = await StartAsync();
        Deploy(App("two"), "name: two");
        LetItPoll();
        Assert.Equal("one", await Get(host, "app.name"));

        _folder.Write("flags.yml", "beta: on");
        LetItPoll();
        Assert.Equal("on", await Get(host, "flags.beta"));
    }

    [Fact]
    public async Task A_catalog_without_a_container_reads_a_broken_file_again()
    {
        _folder.Write("site.yml", "name: [one");
        var catalog = new ManifestCatalog(new FileClient(_folder.Path));
        await Assert.ThrowsAsync<StateException>(async () => await new State(catalog, new()).GetAsync("site.name"));

        _folder.Write("site.yml", "name: two");
        Assert.Equal("two", await new State(catalog, new()).GetAsync<string>("site.name"));
    }

    private static string App(string name) => $"name: {name}\n_state: {{ secret: false }}\nsite: ${{site.name}}\n";

    private static async Task<string> Get(IHost host, string key)
    {
        using var scope = host.Services.CreateScope();
        return await scope.ServiceProvider.GetRequiredService<State>().GetAsync<string>(key);
    }

    private void LetItPoll() => _time.Advance(TimeSpan.FromSeconds(4));

    /// <summary>Updates the files as Kubernetes does: each is a link through <c>..data</c>, and that link is swapped.</summary>
    private void Deploy(string app, string site)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot replace a link atomically.");
        var version = $"..{++_versions}";
        _folder.Write($"{version}/app.yml", app);
        _folder.Write($"{version}/site.yml", site);
        Directory.CreateSymbolicLink(_folder.PathOf("..next"), version);
        Assert.Equal(0, Links.Rename(_folder.PathOf("..next"), _folder.PathOf("..data")));
        foreach (var name in _versions == 1 ? new[] { "app.yml", "site.yml" } : [])
            File.CreateSymbolicLink(_folder.PathOf(name), $"..data/{name}");
    }

    private async Task<IHost> StartAsync(Action<ContextEngineOptions> configure = null)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProvider(_log);
        builder.Services.AddSingleton<TimeProvider>(_time).AddContextEngine(_folder.Path, configure);
        var host = builder.Build();
        await host.StartAsync();
        return host;
    }
}

file static class Links
{
    /// <summary>.NET refuses to move a link to a folder over another one.</summary>
    public static int Rename(string from, string to) =>
        Rename(System.Text.Encoding.UTF8.GetBytes(from + '\0'), System.Text.Encoding.UTF8.GetBytes(to + '\0'));

    public static void AssertSameVersion(this IReadOnlyDictionary<string, byte[]> files) =>
        Assert.Equal(
            System.Text.Encoding.UTF8.GetString(files["site.yml"]),
            System.Text.Encoding.UTF8.GetString(files["app.yml"]).Split('\n')[0]
        );

    [System.Runtime.InteropServices.DllImport("libc", EntryPoint = "rename")]
    private static extern int Rename(byte[] from, byte[] to);
}
