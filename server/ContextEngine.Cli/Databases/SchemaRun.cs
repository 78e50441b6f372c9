using System.Diagnostics;
using ContextEngine.Analysis.Databases;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Databases;

namespace ContextEngine.Cli.Databases;

/// <summary>Runs <c>schema pull</c> or <c>schema check</c>, and prints the outcome for each connection.</summary>
internal sealed class SchemaRun
{
    private const int MinTablesForProgress = 200;
    private const int MaxKeysListed = 20;

    private readonly Terminal _terminal;
    private readonly SchemaPull _pull;
    private (string Name, long At) _lastProgress;

    public SchemaRun(Terminal terminal, string? manifests, string? profile)
    {
        _terminal = terminal;
        var selections = SetLoader.LoadAll(terminal, [manifests ?? "."]);
        var folders = selections.Select(selection => selection.Set.Sources.Folder).Distinct().ToList();
        if (folders.Count > 1)
        {
            throw new UsageException(
                $"There are {folders.Count} configurations or separate sets here, and each has a snapshot of its own.",
                $"Choose one with -m: {string.Join(", ", folders.Take(8).Select(terminal.DisplayPath))}."
            );
        }
        // The snapshot also serves the configuration's other sets, and must not lose their entries.
        var sets = SetLoader
            .LoadAll(terminal, [folders[0], .. selections.Select(selection => selection.Manifests[0].Path)])
            .ConvertAll(selection => selection.Set);
        _pull = new(sets.FindAll(set => set.Sources.Folder == folders[0]), terminal.ProfileName(profile));
    }

    private string File => _terminal.DisplayPath(_pull.Path);

    private bool HasErrors => _pull.Connections.Any(connection => connection.Error is not null);

    public int Pull() =>
        Run(() =>
        {
            ReadDatabases("Its entry is unchanged.");
            foreach (var connection in _pull.Connections.Where(connection => connection.Schema is not null))
                Print($"{connection.Name}: {connection.Summary}");
            if (_pull.WriteFile())
                Print($"Wrote {File}. Commit it.");
            else if (!HasErrors)
                Print($"{File} is up to date.");
            return !HasErrors;
        });

    public int Check() =>
        Run(() =>
        {
            var snapshot = _pull.ReadFile()
                ?? throw new ClientException(
                    ClientFailure.Failed,
                    $"{File} does not exist.",
                    "Run `context-engine schema pull`, and commit the file."
                );
            ReadDatabases("It was not compared.");
            var count = _pull
                .Connections.Where(connection => connection.Schema is not null)
                .Sum(connection => Compare(connection, snapshot));
            if (count > 0)
                Print(
                    $"Found {Phrases.Count(count, "difference")} from {File}. Run `context-engine schema pull`, then `context-engine check`."
                );
            else if (!HasErrors)
                Print($"{File} is up to date.");
            return count == 0 && !HasErrors;
        });

    private int Run(Func<bool> work)
    {
        try
        {
            return work() ? ExitStatus.Success : ExitStatus.Failed;
        }
        catch (ClientException error)
        {
            _terminal.Fail(error.Message, error.Help);
            return ExitStatus.Failed;
        }
    }

    private void ReadDatabases(string consequence)
    {
        _pull.ReadDatabasesAsync(ShowProgress, CancellationToken.None).GetAwaiter().GetResult();
        if (_pull.Connections.Count == 0)
            throw new UsageException(SchemaPull.NoConnections, SchemaPull.NoConnectionsHelp);
        foreach (var connection in _pull.Connections)
        {
            if (connection.Error is { } error)
                _terminal.Fail($"`{connection.Name}` could not be read. {error.Message} {consequence}", error.Help);
        }
    }

    private int Compare(PulledConnection connection, SchemaSnapshot snapshot)
    {
        if (snapshot.Connections.GetValueOrDefault(connection.Name) is not { } saved)
        {
            Print($"{connection.Name}:\n  The snapshot has no entry for this connection, so its loads are not checked against one.\n");
            return 1;
        }
        var differences = SchemaComparison.Between(saved, connection.Schema!);
        if (differences.Count == 0)
            return 0;
        Print($"{connection.Name}:");
        var loads = connection.Loads.ToLookup(load => new LoadQuery(load).Table?.Name.Split('.')[^1], StringComparer.OrdinalIgnoreCase);
        foreach (var difference in differences)
        {
            _terminal.Out.WriteLine($"  {DisplayText.Safe(difference.Text)}");
            var keys = difference
                .AffectedKeys(difference.Table is { } table ? loads[table.Split('.')[^1]] : connection.Loads, saved, connection.Schema!)
                .ToList();
            var more = keys.Count > MaxKeysListed ? $", and {keys.Count - MaxKeysListed} more" : "";
            if (keys.Count > 0)
                Print($"    affects {string.Join(", ", keys.Take(MaxKeysListed))}{more}");
        }
        _terminal.Out.WriteLine();
        return differences.Count;
    }

    // At most a line a second, which suits both a terminal and the log of a CI job.
    private void ShowProgress(string name, int done, int total)
    {
        if (
            total < MinTablesForProgress
            || (name == _lastProgress.Name && done < total && Stopwatch.GetElapsedTime(_lastProgress.At).TotalSeconds < 1)
        )
            return;
        _lastProgress = (name, Stopwatch.GetTimestamp());
        _terminal.Error.WriteLine($"Reading {DisplayText.Safe(name)}: {done:N0} of {Phrases.Count(total, "table")}");
    }

    private void Print(string text)
    {
        foreach (var line in text.Split('\n'))
            _terminal.Out.WriteLine(DisplayText.Safe(line));
    }
}
