using ContextEngine.Clients;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Calls;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.Databases;

/// <summary>The real databases of a set under one profile. A connection that comes from keys is evaluated as a dry run.</summary>
internal sealed class LiveDatabases : IDisposable
{
    // The profile's timeout is meant for one row. A catalog query on thousands of tables takes longer.
    private static readonly TimeSpan CatalogTimeout = TimeSpan.FromMinutes(2);

    private readonly WorkspaceSet _set;
    private readonly Evaluator _evaluator = new();
    private readonly EvaluationSession _session;
    private readonly DbClient _client;
    private readonly TimeSpan _timeout;

    /// <exception cref="ConfigurationException">The profile cannot be used.</exception>
    public LiveDatabases(WorkspaceSet set, string? profile)
    {
        _set = set;
        Profile = ProfileResolver.Resolve(set, profile);
        _timeout = Profile.Timeout ?? new StateOptions().Timeout;
        _session = _evaluator.Open(set, new() { Profile = Profile.Name, Reveal = true });
        _client = new(new() { BaseFolder = Profile.BaseFolder, Connections = Profile.Connections });
    }

    public ResolvedProfile Profile { get; }

    /// <summary>The value of a load's <c>connection</c>, with its secrets.</summary>
    /// <exception cref="ClientException">A placeholder has no value.</exception>
    public async Task<Value> ConnectionOfAsync(Block load, CancellationToken cancellationToken)
    {
        var connection = load[PropertyKind.Connection]!.Value!;
        return (await BindAsync(connection.Placeholders, cancellationToken)).Evaluate(connection);
    }

    /// <summary>The name of a load's table, with its placeholders rendered.</summary>
    /// <exception cref="ClientException">A placeholder has no value.</exception>
    public async Task<string> TableOfAsync(Block load, CancellationToken cancellationToken)
    {
        if (new LoadQuery(load).Table is { } table)
            return table.Name;
        return load[PropertyKind.Table]?.Value is Template template
            ? (await BindAsync(template.Placeholders, cancellationToken)).Render(template).Text!
            : "";
    }

    /// <inheritdoc cref="DbClient.ReadSchemaAsync"/>
    public Task<DatabaseSchema> ReadSchemaAsync(
        Value connection,
        IEnumerable<string> otherDatabases,
        Action<int, int> progress,
        CancellationToken cancellationToken
    ) =>
        WithinTimeoutAsync(
            deadline =>
                _client.ReadSchemaAsync(
                    connection,
                    otherDatabases,
                    (done, total) =>
                    {
                        deadline.CancelAfter(_timeout > CatalogTimeout ? _timeout : CatalogTimeout);
                        progress(done, total);
                    },
                    deadline.Token
                ),
            cancellationToken
        );

    /// <summary>Has the server prepare a load's query, and returns why it is rejected, or null. The values in <c>where</c> are not needed.</summary>
    /// <exception cref="ClientException">The database cannot be reached.</exception>
    public async Task<ClientException?> PrepareAsync(Block load, Value connection, string table, CancellationToken cancellationToken)
    {
        var names = new LoadQuery(load);
        List<SqlPart> where = names.KeyColumn is { } column ? [new SqlColumn(column.Name), new SqlText(" = "), new SqlValue("")] : [];
        DbRows rows = new(connection, table, where);
        try
        {
            if (names.WhereText is { } text)
                rows = WhereClause.Rows(
                    connection,
                    table,
                    text,
                    new(text.Placeholders, Array.ConvertAll(text.Placeholders, _ => (Value)""))
                );
        }
        catch (ClientException invalid)
        {
            return invalid;
        }
        return await WithinTimeoutAsync(deadline => _client.PrepareAsync(rows, load.RowMap!.Sources, deadline.Token), cancellationToken);
    }

    public void Dispose()
    {
        _client.Dispose();
        _session.Dispose();
        _evaluator.Dispose();
    }

    private async Task<T> WithinTimeoutAsync<T>(Func<CancellationTokenSource, Task<T>> call, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(_timeout);
        try
        {
            return await call(deadline);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw ClientErrors.Failed(
                "The database did not answer in time.",
                "Check the server, or raise `timeoutSeconds` in the profile."
            );
        }
    }

    private async Task<Bindings> BindAsync(Placeholder[] placeholders, CancellationToken cancellationToken)
    {
        List<Value> values = [];
        foreach (var placeholder in placeholders)
        {
            var result = await _session.RunAsync(new(placeholder.Path), cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
            if (result.Value is { } value && (value.Text is not null || !placeholder.IsInTemplate))
            {
                values.Add(value);
                continue;
            }
            // The session reveals secrets, so the error is taken from a second, masked evaluation.
            var masked = result.Error is null
                ? null
                : await _evaluator.EvaluateAsync(_set, new(placeholder.Path), new() { Profile = Profile.Name }, cancellationToken);
            throw ClientErrors.Failed(
                $"`{placeholder.Path}` has no usable value. {masked?.Error?.Reason}".TrimEnd(),
                masked?.Error?.Help ?? $"Run `context-engine eval {placeholder.Path} --trace` to see why."
            );
        }
        return new(placeholders, [.. values]);
    }
}
