using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Tracks the settings, whether the client pushes them or the server must pull them. It never pulls during the handshake.</summary>
internal sealed class SettingsSync(Session session)
{
    private readonly Lock _lock = new();
    private int _changes;

    public void Register(Routes routes) =>
        routes.Notification(WorkspaceNames.DidChangeConfiguration, json => Update(json.At($"settings.{Settings.Section}")));

    public void Start()
    {
        if (session.Client.Supports("workspace.didChangeConfiguration.dynamicRegistration"))
        {
            var options = new JObject { ["section"] = Settings.Section };
            session.InBackground("Registering for settings", () =>
                session.Connection.RegisterAsync(WorkspaceNames.DidChangeConfiguration, options)
            );
        }
        Update(null);
    }

    private void Update(JToken? section)
    {
        var change = Interlocked.Increment(ref _changes);
        if (section is not null)
            Apply(section, change);
        else if (session.Client.Supports("workspace.configuration"))
            session.InBackground("Reading the settings", () => PullAsync(change));
    }

    private async Task PullAsync(int change)
    {
        var request = new JObject { ["items"] = new JArray(new JObject { ["section"] = Settings.Section }) };
        if (await session.Connection.SendRequestAsync(WorkspaceNames.Configuration, request) is JArray { First: JObject section })
            Apply(section, change);
    }

    private void Apply(JToken section, int change)
    {
        lock (_lock)
        {
            if (change != _changes || session.Settings.Equal(section))
                return;
            session.Settings = new(section);
        }
        session.Views.Refresh();
    }
}
