using ContextEngine.Analysis;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Databases;
using ContextEngine.Clients;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Databases;

/// <summary>Has the real servers prepare the queries of a set, and turns what they reject into diagnostics.</summary>
internal sealed class LiveCheck(WorkspaceSet set, string? profile) : IDisposable
{
    private LiveDatabases? _databases;

    /// <summary>The connections that could not be used, by name. Each is tried only once.</summary>
    public Dictionary<string, ClientException> Unreachable { get; } = [];

    /// <summary>The loads that were not checked, because a placeholder in their <c>table</c> has no value.</summary>
    public List<(Block Load, ClientException Error)> Skipped { get; } = [];

    public int Prepared { get; private set; }

    /// <exception cref="Configuring.ConfigurationException">The profile cannot be used.</exception>
    public async Task<List<Diagnostic>> RunAsync(Manifest manifest, CancellationToken cancellationToken)
    {
        List<Diagnostic> diagnostics = [];
        var ignores = new IgnoreComments(manifest.Syntax);
        // A file with a syntax error and a load with an invalid property already have their diagnostics.
        foreach (
            var load in manifest.HasSyntaxErrors ? [] : manifest.Blocks.Where(block => KnownQuery.CanRun(block) && block.Error is null)
        )
        {
            if (ConnectionName.Of(load) is not { } name || Unreachable.ContainsKey(name))
                continue;
            _databases ??= new(set, profile);
            try
            {
                var connection = await _databases.ConnectionOfAsync(load, cancellationToken);
                if (await TableOrSkipAsync(_databases, load, cancellationToken) is not { } table)
                    continue;
                var rejection = await _databases.PrepareAsync(load, connection, table, cancellationToken);
                Prepared++;
                if (
                    rejection is not null
                    && DiagnosticOf(load, rejection) is { Severity: not Severity.Off } found
                    && !ignores.Suppresses(found.Code, found.Span.Start)
                )
                    diagnostics.Add(found);
            }
            catch (ClientException error)
            {
                Unreachable[name] = error;
            }
        }
        return [.. diagnostics.DistinctBy(diagnostic => diagnostic.Span)];
    }

    public void Dispose() => _databases?.Dispose();

    private async Task<string?> TableOrSkipAsync(LiveDatabases databases, Block load, CancellationToken cancellationToken)
    {
        try
        {
            return await databases.TableOfAsync(load, cancellationToken);
        }
        catch (ClientException error)
        {
            Skipped.Add((load, error));
            return null;
        }
    }

    private Diagnostic DiagnosticOf(Block load, ClientException rejection)
    {
        var query = new LoadQuery(load);
        var isAboutTable =
            LoadQuery.MissingTableIn(rejection.Message) is not null || rejection.Help == SqlHelp.Privilege || query.WhereText is null;
        var code = (LoadQuery.MissingColumnIn(rejection.Message), isAboutTable) switch
        {
            (not null, _) => "unknown-column",
            (_, true) => "unknown-table",
            _ => "invalid-where",
        };
        var property = code == "invalid-where" ? load[PropertyKind.Where] : load[PropertyKind.Table];
        var span = query.Locate(rejection.Message) ?? property?.Entry.Value.Span ?? load.NameSpan;
        var severity = set.AnalysisOptions.Levels.GetValueOrDefault(code, Severity.Error);
        return new(code, severity, SourceLocation.In(load.DeclaredOn.Manifest, span), rejection.Message, rejection.Help ?? "");
    }
}
