using ContextEngine.Clients;
using ContextEngine.Clients.Schemas;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>The databases that a test may query: those built from a SQLite script. They are read-only, so all tests of a run share them.</summary>
internal sealed class ScriptDatabases : IDisposable
{
    private readonly Dictionary<string, ClientException?> _errors = [];
    private readonly Dictionary<string, DbClient> _clients = [];

    /// <summary>The path of the connection's script. It is null for any other database, and if the connection is invalid.</summary>
    public static (string? Script, string? Error) ScriptOf(Value connection, ResolvedProfile profile)
    {
        try
        {
            var target = DbTarget.Of(connection, profile.Connections, profile.BaseFolder);
            return (target.IsScript ? target.Database : null, null);
        }
        catch (ClientException invalid)
        {
            // An unknown name may only have been left out, because it needs a variable of the process.
            return (null, invalid.Failure == ClientFailure.NotConfigured ? null : invalid.Message);
        }
    }

    /// <summary>Why a script cannot be built. The sandbox tries it once, so that an endless script does not stall every test.</summary>
    public ClientException? ErrorOf(string script)
    {
        if (_errors.TryGetValue(script, out var known))
            return known;
        try
        {
            SqliteSandbox.SchemaOf(LocalFile.ReadText(script, "SQL script"));
            return _errors[script] = null;
        }
        catch (ScriptException invalid)
        {
            return _errors[script] = ClientErrors.Failed($"{Path.GetFileName(script)} cannot be built. {invalid.Message}", invalid.Help);
        }
        catch (ClientException unreadable)
        {
            return _errors[script] = unreadable;
        }
    }

    public void Dispose()
    {
        foreach (var client in _clients.Values)
            client.Dispose();
    }

    /// <summary>The client for a connection for which <see cref="ScriptOf"/> has found a script.</summary>
    public DbClient ClientFor(ResolvedProfile profile)
    {
        var settings = $"{profile.BaseFolder}\n{Value.Map(profile.Connections)}";
        return _clients.GetValueOrDefault(settings)
            ?? (_clients[settings] = new(new() { BaseFolder = profile.BaseFolder, Connections = profile.Connections }));
    }
}
