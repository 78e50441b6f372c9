using ContextEngine.Analysis.Contracts;
using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Diffing;

/// <summary>Loads the two sets that <c>diff</c> compares. An argument is a path if that exists, otherwise <c>REV</c> or <c>REV:PATH</c>.</summary>
/// <param name="terminal">Resolves relative paths.</param>
/// <param name="manifests">The value of <c>-m</c>.</param>
internal sealed class DiffInputLoader(Terminal terminal, string? manifests)
{
    private readonly List<string> _warnings = [];

    /// <param name="oldArgument">The OLD argument.</param>
    /// <param name="newArgument">The NEW argument, or null for the set on disk.</param>
    public (SetDiff Diff, SetVersion New) Compare(string oldArgument, string? newArgument)
    {
        var (before, after) = Load(oldArgument, newArgument);
        var moved = NamedConnections.Moved(before.Configuration, after.Configuration);
        return (
            SetDiff.Of(before.Set, after.Set, before.Inputs.Concat(after.Inputs).ToHashSet(), moved) with
            {
                Warnings = _warnings,
            },
            after
        );
    }

    private (SetVersion Old, SetVersion New) Load(string oldArgument, string? newArgument)
    {
        var oldFile = ManifestFile(oldArgument);
        var newFile = ManifestFile(newArgument);
        SetVersion old,
            current;
        if (oldFile is not null)
        {
            current = LoadVersion(newArgument, other: oldArgument);
            old = WithFileReplaced(oldFile, current, newFile);
        }
        else
        {
            old = LoadVersion(oldArgument, other: newArgument);
            current = LoadVersion(newArgument, other: null);
            if (newFile is not null && old.Set.Dialect.KeysStartWithFileName)
                current = WithFileReplaced(newFile, old with { Configuration = current.Configuration }, newFile);
        }
        if (old.Set.Manifests.Length + current.Set.Manifests.Length == 0)
            throw new UsageException("Neither version has manifests at that path.", "Pass the set's path with -m.");
        ThrowIfIncomplete(old, oldArgument);
        ThrowIfIncomplete(current, newArgument);
        return (old, current);
    }

    private bool Exists(string? argument) => argument is { Length: > 0 } && Path.Exists(terminal.Resolve(argument));

    private string? ManifestFile(string? argument) =>
        Exists(argument) && terminal.Resolve(argument!) is var path && File.Exists(path) && FolderListing.IsYaml(Path.GetFileName(path))
            ? path
            : null;

    private SetVersion LoadVersion(string? argument, string? other)
    {
        if (argument is null || Exists(argument))
            return SetVersion.Of(SetLoader.LoadOne(terminal, argument ?? manifests));
        var (revision, setPath) =
            argument.Split(':', 2) is [{ Length: > 0 } before, var after] && !Path.IsPathRooted(argument)
                ? (before, after)
                : (argument, "");
        if (Path.IsPathRooted(revision) || revision.StartsWith('.') || FolderListing.IsYaml(revision))
            throw new UsageException($"{argument} does not exist.", "Pass a folder of manifests, a manifest, or a git revision.");
        var path = setPath.Length > 0 ? terminal.Resolve(setPath) : PathOfSet(manifests ?? (Exists(other) ? other : null));
        var found = Revision.Resolve(
            Git.Open(path, argument, terminal.GitOptions),
            revision,
            $"`{argument}` is not a folder, a file or a known git revision.",
            terminal.GitOptions
        );
        var version = SetVersion.InCommit(found.Git, found.Commit, path, revision);
        if (version.Set.Manifests.Length > 0)
            return version;
        var cause = $"`{revision}` has no manifests at {terminal.DisplayPath(path)}";
        if (setPath.Length > 0)
            throw new UsageException($"{cause}.", "The path is relative to the working folder.");
        if (
            found.FormerPathOf(path) is { } former
            && SetVersion.InCommit(found.Git, found.Commit, former, revision) is { Set.Manifests: [_, ..] } moved
        )
        {
            _warnings.Add($"{cause}. The files were moved from {terminal.DisplayPath(former)}, so that set is compared.");
            return moved;
        }
        // The report repeats the warning, because a CI job often shows only standard output.
        _warnings.Add($"{cause}, so the set is treated as empty in that revision.");
        terminal.Warn(_warnings[^1], $"If the set has moved, pass `{revision}:PATH`.");
        return version;
    }

    // A set that was deleted from disk can still exist in a revision.
    private string PathOfSet(string? setPath) =>
        setPath is null || Exists(setPath) ? SetLoader.LoadOne(terminal, setPath).Path : terminal.Resolve(setPath);

    /// <summary>The other version's set with one manifest replaced by <paramref name="file"/>, so that only that file is compared.</summary>
    private SetVersion WithFileReplaced(string file, SetVersion other, string? counterpart)
    {
        var configuration = new ConfigurationCache().FindNearest(Path.GetDirectoryName(file)!) ?? other.Configuration;
        var syntax = SyntaxTree.Parse(Read(file));
        var alone = ManifestCompiler.Compile(file, syntax, configuration?.Stores);
        if (alone.HasSyntaxErrors || !alone.Dialect.KeysStartWithFileName || !other.Set.Dialect.KeysStartWithFileName)
            return new(new([alone]), configuration);
        var named = ManifestCompiler.Compile(counterpart ?? file, syntax);
        return new(new([.. other.Set.Manifests.Where(manifest => manifest.Name != named.Name), named]), configuration);
    }

    private byte[] Read(string file)
    {
        try
        {
            return LocalFile.Read(file, terminal.DisplayPath(file))
                ?? throw new UsageException($"{terminal.DisplayPath(file)} does not exist.");
        }
        catch (ClientException unreadable)
        {
            throw new UsageException(unreadable.Message, unreadable.Help);
        }
    }

    private void ThrowIfIncomplete(SetVersion version, string? argument) =>
        SetCompleteness.Check(version.Set, terminal, (message, help) =>
            throw new UsageException(argument is null || Exists(argument) ? message : $"In `{argument}`, {message}", help)
        );
}
