namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>A manifest <c>app.yml</c> with real clients, and a key <c>app.input</c> for a request's value.</summary>
internal sealed class Application : IDisposable
{
    private readonly ManifestCatalog _catalog;

    public Application(string manifest, string kvsUrl = "memory:")
    {
        Folder.Write("app.yml", manifest + "\ninput:\n");
        _catalog = new(new FileClient(Folder.Path));
        Clients = new()
        {
            Kvs = KvsClient.Create(kvsUrl),
            File = new FileClient(Folder.PathOf("data")),
            Http = new JsonHttpClient(handler => handler.UseProxy = false),
            Db = new DbClient(),
        };
    }

    public TempFolder Folder { get; } = new();

    public StateClients Clients { get; }

    public State Request(Value input = null, StateClients clients = null, TimeSpan? timeout = null) =>
        new(
            _catalog,
            clients ?? Clients,
            new()
            {
                Inputs = new Dictionary<string, Value> { ["app.input"] = input ?? 7 },
                Timeout = timeout ?? Wait.Limit,
                Trace = true,
            }
        );

    /// <summary>The client calls since the trace was last taken, such as <c>load Db hit</c>.</summary>
    public static string[] Calls(State state) =>
        [.. state.TakeTrace().Where(step => step.Client is not null).Select(step => $"{step.Action} {step.Client} {step.Outcome}")];

    /// <summary>Expects an error, and checks that neither it nor the trace contains the password.</summary>
    public static async Task<StateException> Error(State state, string key)
    {
        var error = await Assert.ThrowsAsync<StateException>(async () => await state.GetAsync(key));
        TestContext.Current.TestOutputHelper?.WriteLine(error.Message);
        Assert.DoesNotContain(TestServer.PasswordCore, error + string.Concat(state.TakeTrace()));
        return error;
    }

    public void Dispose()
    {
        foreach (var client in new object[] { Clients.Kvs, Clients.Http, Clients.Db })
            (client as IDisposable)?.Dispose();
        Folder.Dispose();
    }
}
