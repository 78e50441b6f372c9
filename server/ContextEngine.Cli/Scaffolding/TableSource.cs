using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Generators.Scaffolding;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Scaffolding;

/// <summary>Finds the database for <c>scaffold --table</c> and reads the table's columns. It needs only a profile, not a manifest.</summary>
internal sealed class TableSource
{
    private readonly Terminal _terminal;
    private readonly ResolvedProfile _profile;
    private readonly UsageException? _setLoadError;

    public TableSource(Terminal terminal, string? manifests, string? profile)
    {
        _terminal = terminal;
        var path = terminal.Resolve(manifests ?? ".");
        if (!Path.Exists(path))
            throw new UsageException($"{manifests} does not exist.", "Pass a folder of manifests, or a manifest.");
        try
        {
            Set = SetLoader.LoadOne(terminal, manifests);
        }
        catch (UsageException none)
        {
            // If there is no set, or more than one, use the folder's own configuration.
            _setLoadError = none;
        }
        var folder = Set?.Folder ?? (Directory.Exists(path) ? path : Path.GetDirectoryName(path)!);
        _profile = ProfileResolver.Resolve(Set is null ? new ConfigurationCache().FindNearest(folder) : Set.Configuration, folder, profile);
    }

    public WorkspaceSet? Set { get; }

    /// <summary>The connection to write in the manifest: a connection name from the profile, or a placeholder. Never a URL.</summary>
    public string ConnectionFor(string? argument)
    {
        var names = _profile.Connections.Keys;
        if (argument is null ? names.Count == 1 : names.Contains(argument))
            return argument ?? names.Single();
        var path = argument is ['$', '{', .. var inner, '}'] ? inner : argument;
        if (path is not null && Set?.Manifests.Find(path).Key is not null)
            return $"${{{ValidatePlaceholderPath(path)}}}";
        if (_setLoadError is not null && _profile.Name is null && argument is not null)
            throw _setLoadError;
        var message = (argument, names.Count) switch
        {
            (not null, _) => "`--connection` is neither a connection of the profile nor a key.",
            (_, 0) => "No database connection is configured.",
            _ => "The profile has several connections.",
        };
        throw new UsageException(
            message,
            names.Count == 0
                ? $"Add one to a profile's `connections` in {Configuration.FileName}, or pass a key that contains one as `--connection`."
                : $"Pass one of these as `--connection`: {string.Join(", ", names)}."
        );
    }

    /// <summary>Checks that a placeholder in the new manifest can refer to a key, and returns the key's path.</summary>
    public string ValidatePlaceholderPath(string path)
    {
        var isAbsolute = path.Contains('.') || Set?.Manifests.Dialect.HasShortPaths == false;
        if (!isAbsolute || !path.Split('.').All(name => DottedName.IsName(name)))
            throw new UsageException($"`{path}` cannot be used in a placeholder.", "Pass a key's full path, such as request.user_id.");
        return Set is null ? path : DeclaredKey.Find(_terminal, Set.Manifests, path).Path;
    }

    /// <exception cref="ClientException">The database cannot be read, or has no such table.</exception>
    public async Task<SourceTable> DescribeAsync(string connection, string table)
    {
        var target = _profile.Connections.ContainsKey(connection) ? connection : await ValueOfAsync(connection[2..^1]);
        var timeout = _profile.Timeout ?? new StateOptions().Timeout;
        using var db = new DbClient(new() { BaseFolder = _profile.BaseFolder, Connections = _profile.Connections });
        using var deadline = new CancellationTokenSource(timeout);
        try
        {
            var columns = await db.DescribeAsync(target, table, deadline.Token);
            return columns.Columns.Length > 0
                ? new(
                    columns.Driver,
                    columns.Comment,
                    [.. columns.Columns.Select(column => new SourceColumn(column.Name, column.Type, column.Comment, column.IsKey))]
                )
                : throw Failed(
                    $"`{connection}` has no table or view `{table}`.",
                    "Check its letter case, its schema, and the user's permissions."
                );
        }
        catch (OperationCanceledException)
        {
            throw Failed(
                $"`{connection}` did not respond within {timeout.TotalSeconds} s.",
                "Check the server, or raise `timeoutSeconds`."
            );
        }
    }

    // Evaluate with masking first, so that an error is safe to print. Only a successful get is repeated unmasked, to obtain the password.
    private async Task<Value> ValueOfAsync(string key)
    {
        using var evaluator = new Evaluator();
        var options = new EvaluationOptions { Profile = _profile.Name };
        var masked = await evaluator.EvaluateAsync(Set!, new(key), options);
        var value = masked.Value is null ? null : (await evaluator.EvaluateAsync(Set!, new(key), options with { Reveal = true })).Value;
        return value
            ?? throw Failed(
                $"`{key}` did not evaluate to a connection. {masked.Error?.Reason}".TrimEnd(),
                $"See `context-engine eval {key} --trace`."
            );
    }

    private static ClientException Failed(string message, string help) => new(ClientFailure.Failed, message, help);
}
