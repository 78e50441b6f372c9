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
internal sealed class DiffSides(Terminal terminal, string? manifests)
{
    /// <param name="oldWord">The OLD argument.</param>
    /// <param name="newWord">The NEW argument, or null for the set on disk.</param>
    public (SetVersion Old, SetVersion New) Load(string oldWord, string? newWord)
    {
        var oldFile = ManifestFile(oldWord);
        var newFile = ManifestFile(newWord);
        SetVersion old,
            current;
        if (oldFile is not null)
        {
            current = Side(newWord, other: oldWord);
            old = StandingIn(oldFile, current, newFile);
        }
        else
        {
            old = Side(oldWord, other: newWord);
            current = Side(newWord, other: null);
            if (newFile is not null && old.Set.Dialect.KeysStartWithFileName)
                current = StandingIn(newFile, old with { Configuration = current.Configuration }, newFile);
        }
        if (old.Set.Manifests.Length + current.Set.Manifests.Length == 0)
            throw new UsageException("Neither version has manifests at that path.", "Pass the set's path with -m.");
        Confirm(old, oldWord);
        Confirm(current, newWord);
        return (old, current);
    }

    private bool Exists(string? word) => word is { Length: > 0 } && Path.Exists(terminal.Resolve(word));

    private string? ManifestFile(string? word) =>
        Exists(word) && terminal.Resolve(word!) is var path && File.Exists(path) && FolderListing.IsYaml(Path.GetFileName(path))
            ? path
            : null;

    private SetVersion Side(string? word, string? other)
    {
        if (word is null || Exists(word))
            return SetVersion.Of(SetLoader.One(terminal, word ?? manifests));
        var (revision, written) =
            word.Split(':', 2) is [{ Length: > 0 } before, var after] && !Path.IsPathRooted(word) ? (before, after) : (word, "");
        if (Path.IsPathRooted(revision) || revision.StartsWith('.') || FolderListing.IsYaml(revision))
            throw new UsageException($"{word} does not exist.", "Pass a folder of manifests, a manifest, or a git revision.");
        var path = written.Length > 0 ? terminal.Resolve(written) : PathOfSet(manifests ?? (Exists(other) ? other : null));
        var git = Git.Around(path, word, terminal.GitOptions);
        var version = SetVersion.InCommit(
            git,
            git.Commit(revision, $"`{word}` is not a folder, a file or a known git revision."),
            path,
            revision
        );
        if (version.Set.Manifests.Length > 0)
            return version;
        var lack = $"`{revision}` has no manifests at {terminal.Shown(path)}";
        if (written.Length > 0)
        throw new UsageException($"{lack}.", "The path is relative to the working folder.");
            terminal.Warn($"{lack}, so the set is treated as empty in that revision.", $"If the set has moved, pass `{revision}:PATH`.");
        return version;
    }

    // A set that was deleted from disk can still exist in a revision.
    private string PathOfSet(string? written) =>
        written is null || Exists(written) ? SetLoader.One(terminal, written).Path : terminal.Resolve(written);

    /// <summary>The other version's set with one manifest replaced by <paramref name="file"/>, so that only that file is compared.</summary>
    private SetVersion StandingIn(string file, SetVersion other, string? counterpart)
    {
        var configuration = new Configurations().Above(Path.GetDirectoryName(file)!) ?? other.Configuration;
        var syntax = SyntaxTree.Parse(Read(file));
        var alone = ManifestCompiler.Compile(file, syntax, configuration?.Stores);
        if (alone.IsBroken || !alone.Dialect.KeysStartWithFileName || !other.Set.Dialect.KeysStartWithFileName)
            return new(new([alone]), configuration);
        var named = ManifestCompiler.Compile(counterpart ?? file, syntax);
        return new(new([.. other.Set.Manifests.Where(manifest => manifest.Name != named.Name), named]), configuration);
    }

    private byte[] Read(string file)
    {
        try
        {
            return LocalFile.Read(file, terminal.Shown(file)) ?? throw new UsageException($"{terminal.Shown(file)} does not exist.");
        }
        catch (ClientException unreadable)
        {
            throw new UsageException(unreadable.Message, unreadable.Help);
        }
    }

    private void Confirm(SetVersion version, string? word) =>
        WholeSet.Confirm(version.Set, terminal, (message, help) =>
            throw new UsageException(word is null || Exists(word) ? message : $"In `{word}`, {message}", help)
        );
}
