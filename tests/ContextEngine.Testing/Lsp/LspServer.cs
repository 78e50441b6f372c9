using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ContextEngine.Testing.Lsp;

/// <summary>How the client presents itself.</summary>
public sealed record LspOptions
{
    public object Capabilities { get; init; } = new { };

    public object? InitializationOptions { get; init; }

    /// <summary>The workspace folders, where they are not just the server's own folder.</summary>
    public string[]? Folders { get; init; }

    public int? ProcessId { get; init; }

    public Dictionary<string, string> Environment { get; init; } = [];
}

/// <summary>
/// The real <c>context-engine lsp</c> process, driven as an editor would. A <c>file</c> is a path from the folder, or a URI.
/// The test project must reference ContextEngine.Cli.
/// </summary>
public sealed class LspServer : JsonRpcPeer, IAsyncDisposable
{
    private readonly string _folder;
    private readonly Task<string> _errors;
    private readonly Dictionary<string, int> _versions = [];
    private readonly Dictionary<string, JsonNode> _published = [];

    private LspServer(Process process, string folder)
        : base(process.StandardInput.BaseStream, process.StandardOutput.BaseStream) =>
        (Process, _folder, _errors) = (process, folder, process.StandardError.ReadToEndAsync());

    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "context-engine.exe" : "context-engine");

    public Process Process { get; }

    /// <summary>What the server declared in its answer to <c>initialize</c>.</summary>
    public JsonNode Capabilities { get; private set; }

    /// <summary>Starts the process, and says nothing to it yet.</summary>
    public static LspServer Launch(string folder, LspOptions? options = null)
    {
        var start = new ProcessStartInfo(Executable, ["lsp", "--stdio"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["CONTEXT_ENGINE_CACHE"] = Path.Combine(AppContext.BaseDirectory, "cache") },
        };
        foreach (var (name, value) in options?.Environment ?? [])
            start.Environment[name] = value;
        return new(Process.Start(start), folder);
    }

    public static async Task<LspServer> StartAsync(string folder, LspOptions? options = null)
    {
        var server = Launch(folder, options);
        await server.InitializeAsync(options);
        return server;
    }

    public async Task InitializeAsync(LspOptions? options = null)
    {
        options ??= new();
        var folders = (options.Folders ?? [_folder]).Select(path => new { uri = UriOf(path), name = Path.GetFileName(path) }).ToArray();
        var result = await RequestAsync(
            "initialize",
            new
            {
                options.ProcessId,
                rootUri = folders.FirstOrDefault()?.uri,
                workspaceFolders = folders.Length > 0 ? folders : null,
                options.Capabilities,
                options.InitializationOptions,
            }
        );
        Capabilities = result["capabilities"];
        Notify("initialized");
    }

    public string UriOf(string file)
    {
        if (file.IndexOf(':') > 1)
            return file;
        var names = Path.GetFullPath(file, _folder).Split(Path.DirectorySeparatorChar);
        return string.Join('/', [names[0].Length == 0 ? "file://" : $"file:///{names[0]}", .. names.Skip(1).Select(Uri.EscapeDataString)]);
    }

    /// <summary>The parameters of a request about a position. Both numbers start at 0.</summary>
    public object At(string file, int line, int character) =>
        new { textDocument = new { uri = UriOf(file) }, position = new { line, character } };

    /// <summary>Opens a document, by default with the text on disk.</summary>
    public void Open(string file, string? text = null)
    {
        text ??= File.ReadAllText(Path.GetFullPath(file, _folder));
        Notify(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri = UriOf(file),
                    languageId = "yaml",
                    version = NextVersion(file),
                    text,
                },
            }
        );
    }

    public void Change(string file, string text) => ChangeBy(file, new { text });

    public void Edit(string file, (int Line, int Character) start, (int Line, int Character) end, string text) =>
        ChangeBy(file, new { range = new { start = new { start.Line, start.Character }, end = new { end.Line, end.Character } }, text });

    public void ChangeBy(string file, params object[] contentChanges) =>
        Notify("textDocument/didChange", new { textDocument = new { uri = UriOf(file), version = NextVersion(file) }, contentChanges });

    public void Save(string file, string text)
    {
        File.WriteAllText(Path.GetFullPath(file, _folder), text);
        Notify("textDocument/didSave", new { textDocument = new { uri = UriOf(file) } });
    }

    public void Close(string file) => Notify("textDocument/didClose", new { textDocument = new { uri = UriOf(file) } });

    /// <summary>Tells what a client's watcher saw: 1 is created, 2 changed, 3 deleted.</summary>
    public void Watched(int type, params IEnumerable<string> files) =>
        Notify("workspace/didChangeWatchedFiles", new { changes = files.Select(file => new { uri = UriOf(file), type }) });

    public Task<JsonNode?> ExecuteAsync(string command, params object[] arguments) =>
        RequestAsync("workspace/executeCommand", new { command, arguments });

    /// <summary>Waits until all that was sent has been checked, and its diagnostics are here.</summary>
    public Task IdleAsync() => RequestAsync("contextEngine/idle");

    /// <summary>The diagnostics for the newest version of an open document.</summary>
    public Task<JsonArray> DiagnosticsAsync(string file)
    {
        var (uri, version) = (UriOf(file), _versions[UriOf(file)]);
        return UntilAsync($"version {version} of {file}", () =>
            (int?)Published(uri)?["version"] == version ? Published(uri)["diagnostics"].AsArray() : null
        );
    }

    /// <summary>Waits until a file, open or not, shows just these codes.</summary>
    public Task<JsonArray> ShowsAsync(string file, params string[] codes) => UntilAsync($"[{string.Join(", ", codes)}] in {file}", () =>
        {
            var shown = Published(UriOf(file))?["diagnostics"].AsArray() ?? [];
            return shown.Select(diagnostic => (string)diagnostic["code"]).Order().SequenceEqual(codes.Order()) ? shown : null;
        });

    /// <summary>What an editor would show once the server is idle, by URI.</summary>
    public async Task<SortedDictionary<string, JsonArray>> ShownAsync()
    {
        await IdleAsync();
        return await UntilAsync("the diagnostics", () =>
            new SortedDictionary<string, JsonArray>(
                _published
                    .Where(file => file.Value["diagnostics"].AsArray().Count > 0)
                    .ToDictionary(file => file.Key, file => file.Value["diagnostics"].AsArray()),
                StringComparer.Ordinal
            )
        );
    }

    /// <summary>Waits for the process to end.</summary>
    public async Task<(int Status, string Errors)> ExitAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(Patience);
        return (Process.ExitCode, await _errors);
    }

    public async ValueTask DisposeAsync()
    {
        Process.Kill();
        await Process.WaitForExitAsync();
        Process.Dispose();
    }

    protected override void Received(JsonNode message)
    {
        if ((string)message["method"] == "textDocument/publishDiagnostics")
            _published[(string)message["params"]["uri"]] = message["params"];
    }

    private JsonNode? Published(string uri) => _published.GetValueOrDefault(uri);

    private int NextVersion(string file) => _versions[UriOf(file)] = _versions.GetValueOrDefault(UriOf(file)) + 1;
}
