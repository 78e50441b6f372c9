using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Generating.Scaffolding;

/// <summary>Finds the database that <c>scaffold --table</c> means. A profile is enough: there need be no manifest yet.</summary>
internal sealed class TableSource
{
    private readonly Terminal _terminal;
    private readonly ResolvedProfile _profile;
    private readonly UsageException? _whyNoSet;

    public TableSource(Terminal terminal, string? manifests, string? profile)
    {
        _terminal = terminal;
        var path = terminal.Resolve(manifests ?? ".");
        if (!Path.Exists(path))
            throw new UsageException($"{manifests} does not exist.", "Name a folder of manifests, or a manifest.");
        try
        {
            Set = SetLoader.One(terminal, manifests);
        }
        catch (UsageException none)
        {
            // With no set, or several, the folder's own configuration is the one to use.
            _whyNoSet = none;
        }
        var folder = Set?.Folder ?? (Directory.Exists(path) ? path : Path.GetDirectoryName(path)!);
        _profile = ProfileResolver.Resolve(Set is null ? new Configurations().Above(folder) : Set.Configuration, folder, profile);
    }

    public WorkspaceSet? Set { get; }

    /// <summary>The connection as the manifest will write it: a profile's name for it, or a placeholder. It is never a URL.</summary>
    public string ConnectionFor(string? written)
    {
        var names = _profile.Connections.Keys;
        if (written is null ? names.Count == 1 : names.Contains(written))
            return written ?? names.Single();
        var path = written is ['$', '{', .. var inner, '}'] ? inner : written;
        if (path is not null && Set?.Manifests.Find(path).Key is not null)
            return $"${{{Usable(path)}}}";
        if (_whyNoSet is not null && _profile.Name is null && written is not null)
            throw _whyNoSet;
        throw new UsageException(
            written is not null ? "`--connection` names neither a connection of the profile nor a key."
                : names.Count == 0 ? "There is no connection to read the table through."
                : "The profile has several connections.",
            names.Count == 0
                ? $"Add one to a profile's `connections` in {Configuration.FileName}, or pass a key that holds one as `--connection`."
                : $"Pass one of these as `--connection`: {string.Join(", ", names)}."
        );
    }

    /// <summary>The path of a key, once it is sure that a placeholder in the new manifest can name it.</summary>
    public string Usable(string path)
    {
        var isAbsolute = path.Contains('.') || Set?.Manifests.Dialect.HasShortPaths == false;
        if (!isAbsolute || !path.Split('.').All(name => DottedName.IsName(name)))
            throw new UsageException($"No placeholder can name `{path}`.", "Give a key's full path, such as request.user_id.");
        return Set is null ? path : DeclaredKey.At(_terminal, Set.Manifests, path).Path;
    }

    /// <exception cref="ClientException">The database cannot be read, or has no such table.</exception>
    public async Task<TableColumns> DescribeAsync(string connection, string table)
    {
        var target = _profile.Connections.ContainsKey(connection) ? connection : await ValueOfAsync(connection[2..^1]);
        var timeout = _profile.Timeout ?? new StateOptions().Timeout;
        using var db = new DbClient(new() { BaseFolder = _profile.BaseFolder, Connections = _profile.Connections });
        using var deadline = new CancellationTokenSource(timeout);
        try
        {
            var columns = await db.DescribeAsync(target, table, deadline.Token);
            return columns.Columns.Length > 0
                ? columns
                : throw Failed(
                    $"`{connection}` has no table or view `{table}`.",
                    "Check its letter case, its schema, and the user's rights."
                );
        }
        catch (OperationCanceledException)
        {
            throw Failed($"`{connection}` did not answer within {timeout.TotalSeconds} s.", "Check the server, or raise `timeoutSeconds`.");
        }
    }

    // A masked error can be shown and a masked password cannot be used, so only a get that has worked is repeated in the clear.
    private async Task<Value> ValueOfAsync(string key)
    {
        using var evaluator = new Evaluator();
        var options = new EvaluationOptions { Profile = _profile.Name };
        var masked = await evaluator.EvaluateAsync(Set!, new(key), options);
        var value = masked.Value is null ? null : (await evaluator.EvaluateAsync(Set!, new(key), options with { Reveal = true })).Value;
        return value
            ?? throw Failed($"`{key}` gives no connection. {masked.Error?.Reason}".TrimEnd(), $"See `context-engine eval {key} --trace`.");
    }

    private static ClientException Failed(string message, string help) => new(ClientFailure.Failed, message, help);
}
