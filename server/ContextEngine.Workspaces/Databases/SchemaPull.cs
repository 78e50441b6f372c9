using System.Text;
using ContextEngine.Analysis.Databases;
using ContextEngine.Clients;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Sources;

namespace ContextEngine.Workspaces.Databases;

/// <summary>What reading one connection gave: its schema, or why it could not be read.</summary>
/// <param name="Name">The name of its entry in the snapshot.</param>
internal sealed record PulledConnection(string Name)
{
    /// <summary>The loads that use it.</summary>
    public List<Block> Loads { get; } = [];

    public DatabaseSchema? Schema { get; set; }

    public ClientException? Error { get; set; }

    /// <summary>What was read, as in <c>12 tables, 1 view</c>.</summary>
    public string Summary =>
        Phrases.Count(Schema!.Tables.Count(table => !table.IsView), "table")
        + (Schema.Tables.Count(table => table.IsView) is > 0 and var views ? $", {Phrases.Count(views, "view")}" : "");
}

/// <summary>Reads the schemas of all connections of the sets that share a configuration, and writes them to their snapshot.</summary>
/// <param name="sets">The sets. They have the same <c>Sources.Folder</c>.</param>
/// <param name="profile">The profile's name, or null for the default.</param>
internal sealed class SchemaPull(IReadOnlyList<WorkspaceSet> sets, string? profile)
{
    public const string NoConnections = "There is no database connection to read.";
    public const string NoConnectionsHelp = "Add one to `connections` in the profile, or write a `Db` load.";

    private readonly SortedDictionary<string, PulledConnection> _connections = new(StringComparer.Ordinal);

    public string Path { get; } = System.IO.Path.Join(sets[0].Sources.Folder, SchemaSnapshot.FileName);

    public IReadOnlyCollection<PulledConnection> Connections => _connections.Values;

    /// <summary>Reads the connections of the loads, and those of the profile, which a load that is not written yet may need.</summary>
    /// <param name="progress">Receives a connection's name, the number of its tables read, and their total.</param>
    /// <param name="cancellationToken">Stops waiting for the servers.</param>
    /// <exception cref="Configuring.ConfigurationException">The profile cannot be used.</exception>
    public async Task ReadDatabasesAsync(Action<string, int, int> progress, CancellationToken cancellationToken)
    {
        foreach (var load in sets.SelectMany(LoadsOf))
            Named(ConnectionName.Of(load)!).Loads.Add(load);
        foreach (var set in sets)
        {
            using var databases = new LiveDatabases(set, profile);
            foreach (var name in databases.Profile.Connections.Keys)
                await ReadAsync(databases, Named(name), null, progress, cancellationToken);
            foreach (var load in LoadsOf(set).DistinctBy(ConnectionName.Of))
                await ReadAsync(databases, Named(ConnectionName.Of(load)!), load, progress, cancellationToken);
        }
    }

    /// <summary>Reads the file on disk, whatever an editor has not saved. Null if it does not exist.</summary>
    /// <exception cref="ClientException">The file is unreadable or damaged.</exception>
    public SchemaSnapshot? ReadFile()
    {
        if (LocalFile.Read(Path, SchemaSnapshot.FileName) is not { } bytes)
            return null;
        var input = new SourceInput(Path, bytes);
        try
        {
            return SchemaFileReader.Read(input);
        }
        catch (InvalidSourceException invalid)
        {
            throw new ClientException(
                ClientFailure.BadData,
                $"{SchemaSnapshot.FileName}:{input.Text.LineOf(invalid.Span.Start) + 1}: {invalid.Message}",
                invalid.Help
            );
        }
    }

    /// <summary>Writes the schemas that were read, and keeps the old entries of the other connections. Returns whether the file changed.</summary>
    /// <exception cref="ClientException">The file cannot be written, or writing it would lose an entry.</exception>
    public bool WriteFile()
    {
        if (!Connections.Any(connection => connection.Schema is not null))
            return false;
        Dictionary<string, DatabaseSchema> entries = new(OldEntries().Where(entry => MayBeInUse(entry.Key)));
        foreach (var connection in Connections.Where(connection => connection.Schema is not null))
            entries[connection.Name] = connection.Schema!;
        var text = SchemaFileWriter.Write(entries);
        if (Encoding.UTF8.GetByteCount(text) > Limits.MaxBytes)
        {
            throw ClientErrors.Failed(
                $"{SchemaSnapshot.FileName} would be over {Limits.MaxBytes >> 20} MiB, so it was not written.",
                "Pull from a database without the tables that manifests do not need, such as the copies of other tenants."
            );
        }
        return Replace(text);
    }

    private static IEnumerable<Block> LoadsOf(WorkspaceSet set) =>
        set
            .Manifests.Manifests.SelectMany(manifest => manifest.Blocks)
            .Where(block =>
                block is { Kind: BlockKind.Load, Client: ClientKind.Db }
                && block[PropertyKind.Connection] is { Errors: [] }
                && ConnectionName.Of(block) is not null
            );

    private PulledConnection Named(string name) => _connections.TryGetValue(name, out var known) ? known : _connections[name] = new(name);

    private static async Task ReadAsync(
        LiveDatabases databases,
        PulledConnection connection,
        Block? load,
        Action<string, int, int> progress,
        CancellationToken cancellationToken
    )
    {
        // A placeholder can mean another database in each set. A name cannot, so it is read once.
        if (
            connection.Error is not null
            || (connection.Schema is not null && load?[PropertyKind.Connection]!.Value!.Placeholders is null or [])
        )
            return;
        try
        {
            var value = load is null ? connection.Name : await databases.ConnectionOfAsync(load, cancellationToken);
            var others = connection
                .Loads.Select(each => new LoadQuery(each).Table?.Name.Split('.') is [var database, _] ? database : null)
                .OfType<string>()
                .Distinct();
            var schema = await databases.ReadSchemaAsync(
                value,
                others,
                (done, total) => progress(connection.Name, done, total),
                cancellationToken
            );
            if (connection.Schema is not null && SchemaComparison.Between(connection.Schema, schema).Count > 0)
                throw ClientErrors.Failed(
                    "It is a different database in two sets that share the snapshot.",
                    "Rename the key in one set, or give each set its own configuration."
                );
            connection.Schema = schema;
        }
        catch (ClientException error)
        {
            (connection.Schema, connection.Error) = (null, error);
        }
    }

    // Pulling is how a merge conflict in the file is resolved, so a damaged file is replaced if no entry of it is needed.
    private IReadOnlyDictionary<string, DatabaseSchema> OldEntries()
    {
        try
        {
            return ReadFile()?.Connections ?? new Dictionary<string, DatabaseSchema>();
        }
        catch (ClientException damaged)
            when (damaged.Failure is ClientFailure.BadData or ClientFailure.TooLarge && damaged.Help != SchemaFileReader.UpgradeHelp)
        {
            return Connections.All(connection => connection.Error is null)
                ? new Dictionary<string, DatabaseSchema>()
                : throw ClientErrors.Failed(
                    $"{damaged.Message} It was not replaced, because a connection could not be read.",
                    "Fix that connection, or delete the file."
                );
        }
    }

    // A manifest with a syntax error may have a load that was not seen.
    private bool MayBeInUse(string name) =>
        _connections.ContainsKey(name)
        || sets[0].Configuration?.ConnectionNames.Contains(name) == true
        || sets.Any(set => Array.Exists(set.Manifests.Manifests, manifest => manifest.HasSyntaxErrors));

    private bool Replace(string text)
    {
        try
        {
            // git may have checked the file out with CRLF.
            if (
                new FileInfo(Path) is { Exists: true, Length: > 0 and <= Limits.MaxBytes }
                && File.ReadAllText(Path).Replace("\r\n", "\n") == text
            )
                return false;
            LocalFile.Replace(Path, text);
            return true;
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, $"{SchemaSnapshot.FileName} cannot be written");
        }
    }
}
