using ContextEngine.Lsp.Code;
using ContextEngine.Lsp.Diagnostics;
using ContextEngine.Lsp.Disk;
using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Evaluation;
using ContextEngine.Lsp.Transport;
using ContextEngine.Workspaces;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Creates and connects the components that serve one client.</summary>
internal sealed class Session : IDisposable
{
    private readonly TaskCompletionSource _clientExited = new();
    private readonly WorkspaceFolders _folders;
    private readonly EvaluateCommands _evaluations;
    private readonly Action<Routes> _features;
    private bool _isStarted;

    public Session(Action<Routes> features)
    {
        _features = features;
        Log = new(Connection);
        Documents = new(Workspace);
        Routes = new(this);
        Publisher = new(this);
        Indexer = new(this);
        Watcher = new(this);
        Views = new(this);
        Code = new(this);
        Heap = new(() =>
            !Publisher.WaitAsync(CancellationToken.None).IsCompleted || !Indexer.WaitAsync(CancellationToken.None).IsCompleted
        );
        _folders = new(this);
        _evaluations = new(this);
    }

    public Workspace Workspace { get; } = new();

    public ClientConnection Connection { get; } = new();

    public ClientLog Log { get; }

    public DocumentStore Documents { get; }

    public Routes Routes { get; }

    public DiagnosticPublisher Publisher { get; }

    public Indexer Indexer { get; }

    public DiskWatcher Watcher { get; }

    public ViewRefresher Views { get; }

    public CodeService Code { get; }

    public HeapTrimmer Heap { get; }

    public ClientFeatures Client { get; private set; } = new(null);

    public Settings Settings { get; set; } = new(null);

    public Task ClientExited => _clientExited.Task;

    /// <summary>Applies the parameters of <c>initialize</c>, and starts indexing without waiting for the handshake.</summary>
    public void Start(JToken? parameters)
    {
        if (_isStarted)
            return;
        _isStarted = true;
        Client = new(parameters);
        Settings = new(parameters.At("initializationOptions.settings"));
        Log.SetTrace(parameters.TextAt("trace"));
        Log.Started(OmniSharpServer.Version);
        new ProfileSync(this).Select(parameters.At("initializationOptions"));
        Publisher.Start();
        _folders.Start(parameters);
        Register();
        if (parameters.IntegerAt("processId") is > 0 and var id)
            InBackground("Watching the editor", () => WatchAsync(id));
    }

    /// <summary>Runs work without awaiting it. Exceptions are logged.</summary>
    public void InBackground(string name, Func<Task> work) =>
        _ = Task.Run(async () =>
        {
            try
            {
                await work();
            }
            catch (Exception error)
            {
                Log.Failed(name, error);
            }
        });

    public void Dispose()
    {
        _evaluations.Dispose();
        Watcher.Dispose();
        Heap.Dispose();
    }

    private void Register()
    {
        var settings = new SettingsSync(this);
        Routes.Notification("initialized", _ =>
        {
            Watcher.AskClientToWatch();
            settings.Start();
        });
        Routes.Notification("$/setTrace", json => Log.SetTrace(json.TextAt("value")));
        Routes.Message("contextEngine/idle", async (_, cancellation) =>
        {
            await Indexer.WaitAsync(cancellation);
            await Publisher.WaitAsync(cancellation);
            await Code.WaitAsync(cancellation);
            return JValue.CreateNull();
        });
        new DocumentSync(this).Register(Routes);
        settings.Register(Routes);
        new ProfileSync(this).Register(Routes);
        _folders.Register(Routes);
        Watcher.Register(Routes);
        _evaluations.Register(Routes);
        _features(Routes);
    }

    private async Task WatchAsync(int clientProcessId)
    {
        await ParentProcess.WaitForExitAsync(clientProcessId);
        _clientExited.SetResult();
    }
}
