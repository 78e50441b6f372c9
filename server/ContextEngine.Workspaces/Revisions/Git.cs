using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Revisions;

/// <summary>Read-only access to a git repository. Runs git with an argument list, never through a shell.</summary>
internal sealed class Git
{
    public const string ProgramVariable = "CONTEXT_ENGINE_GIT";

    // Git sets these for a hook. They would make every folder look like the root of that one repository.
    private static readonly string[] RepositoryVariables =
    [
        "GIT_DIR",
        "GIT_WORK_TREE",
        "GIT_IMPLICIT_WORK_TREE",
        "GIT_COMMON_DIR",
        "GIT_INDEX_FILE",
        "GIT_PREFIX",
    ];

    private readonly string _program;
    private readonly string[] _location;

    private Git(string program, string root, params string[] location)
    {
        _program = program;
        _location = location;
        Root = root;
    }

    /// <summary>The canonical path of the working tree.</summary>
    public string Root { get; }

    /// <summary>Opens the repository that contains a path.</summary>
    /// <param name="path">A canonical path, which need not exist.</param>
    /// <param name="revision">The revision that the caller wants to read, for error messages.</param>
    /// <param name="options">The git executable, and how to display paths.</param>
    /// <exception cref="GitException">Git is not installed, or the path is not in a repository.</exception>
    public static Git Open(string path, string revision, GitOptions options)
    {
        var folder = path;
        while (!Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder) ?? options.WorkingFolder;
        var program = options.Executable is { Length: > 0 } named ? named : FindOnPath();
        var (output, error) = new Git(program, folder).TryRun(["rev-parse", "--show-toplevel"]);
        if (output is not null)
            return new(program, CanonicalPath.Of(Encoding.UTF8.GetString(output).TrimEnd('\r', '\n')));
        // A working tree without a `.git` entry, as in a deployment hook, is known only through the variables.
        if (Environment.GetEnvironmentVariable("GIT_DIR") is { Length: > 0 } repository)
        {
            var root = CanonicalPath.Of(
                Path.GetFullPath(Environment.GetEnvironmentVariable("GIT_WORK_TREE") ?? ".", options.WorkingFolder)
            );
            if (CanonicalPath.IsWithin(folder, root))
                return new(program, root, $"--git-dir={Path.GetFullPath(repository, options.WorkingFolder)}", $"--work-tree={root}");
        }
        var shown = options.DisplayPath(folder);
        throw new GitException(
            $"Cannot read revision `{revision}`: {(shown == "." ? "the working folder" : shown)} is not in a usable git repository.",
            $"Git reported: {error}"
        );
    }

    /// <summary>Resolves a revision to a commit id. <paramref name="notFound"/> is the error message for an unknown revision.</summary>
    public string ResolveCommit(string revision, string notFound)
    {
        if (revision is not ([] or ['-', ..]) && TryRun(["rev-parse", "--verify", "--quiet", $"{revision}^{{commit}}"]).Output is { } id)
            return Encoding.UTF8.GetString(id).Trim();
        throw new GitException(notFound, HelpForUnknown(revision));
    }

    public bool HasCommit(string id) => TryRun(["cat-file", "-e", $"{id}^{{commit}}"]).Output is not null;

    /// <summary>The repository that has this one as a submodule, or null.</summary>
    public Git? Superproject() =>
        RunAndSplit("rev-parse", "--show-superproject-working-tree") is [var root]
            ? new(_program, CanonicalPath.Of(root.TrimEnd('\r', '\n')))
            : null;

    /// <summary>The commit that a submodule was at in a commit of this repository. Null if the folder was no submodule then.</summary>
    public string? SubmoduleCommit(string commit, string folder) =>
        RunAndSplit("ls-tree", "-z", commit, "--", RelativePath(folder)) is [var entry]
        && entry.Split(' ', '\t') is [_, "commit", var id, ..]
            ? id
            : null;

    /// <summary>The files of a commit that the working tree lacks, each with its new path if git sees a rename.</summary>
    public List<(string From, string? To)> RemovedSince(string commit)
    {
        var words = new Queue<string>(
            RunAndSplit("diff", "--name-status", "--find-renames", "--diff-filter=DR", "--no-ext-diff", "-z", commit, "--")
        );
        List<(string, string?)> removed = [];
        while (words.TryDequeue(out var status))
            removed.Add((FullPath(words.Dequeue()), status[0] == 'R' ? FullPath(words.Dequeue()) : null));
        return removed;
    }

    private string HelpForUnknown(string revision)
    {
        if (revision.Contains("..", StringComparison.Ordinal) && !revision.Contains("../", StringComparison.Ordinal))
            return "Pass a single revision, not a range.";
        if (RunAndSplit("rev-parse", "--is-shallow-repository") is [['t', ..]])
            return "This is a shallow clone, which may not contain the revision. Run `git fetch --unshallow`, or set `fetch-depth: 0` in actions/checkout.";
        if (RunAndSplit("rev-list", "--all", "--max-count=1") is [])
            return "The repository has no commits yet.";
        if (revision.AsSpan().ContainsAny('~', '^'))
            return "Check the spelling, and that the history reaches back that far.";
        return revision.Contains('/')
            ? "Check the spelling. For a remote branch, run `git fetch` first."
            : "Check the spelling. For a remote branch, run `git fetch` and use a name such as `origin/main`.";
    }

    /// <summary>The files that differ between a commit and the working tree, including new, untracked and deleted files.</summary>
    public IEnumerable<string> ChangedSince(string commit) =>
        RunAndSplit("diff", "--name-only", "--no-renames", "--no-ext-diff", "-z", commit, "--")
            .Concat(RunAndSplit("ls-files", "--others", "--exclude-standard", "-z"))
            .Select(FullPath);

    /// <summary>The paths directly inside a folder in a commit.</summary>
    public IEnumerable<string> FilesIn(string commit, string folder) =>
        RunAndSplit("ls-tree", "--name-only", "-z", commit, "--", CanonicalPath.Same(folder, Root) ? "./" : $"{RelativePath(folder)}/")
            .Select(FullPath);

    /// <summary>The content of each file in a commit, following symbolic links. An item is null if the path is not a file there.</summary>
    public List<byte[]?> Read(string commit, List<string> paths)
    {
        var asked = paths.ConvertAll(path => $"{commit}:{RelativePath(path)}");
        if (asked.Find(name => name.Contains('\n')) is not null)
            throw new GitException("A file name contains a line break, so the file cannot be read from git.", "Rename the file.");
        ReadOnlySpan<byte> rest = Run(["cat-file", "--batch", "--follow-symlinks"], string.Concat(asked.Select(name => $"{name}\n")));
        List<byte[]?> contents = [];
        foreach (var path in paths)
        {
            var header = Encoding.UTF8.GetString(rest[..rest.IndexOf((byte)'\n')]).Split(' ');
            rest = rest[(rest.IndexOf((byte)'\n') + 1)..];
            if (header is ["symlink", _])
                throw new GitException(
                    $"{RelativePath(path)} is a symbolic link to a file outside the repository, so git does not have its content.",
                    "Compare two folders instead."
                );
            var hasContent = int.TryParse(header[^1], out var size);
            contents.Add(hasContent && header is [_, "blob", _] ? rest[..size].ToArray() : null);
            rest = hasContent ? rest[(size + 1)..] : rest;
        }
        return contents;
    }

    // Process.Start would also search the working folder, where an untrusted repository could place its own `git`.
    private static string FindOnPath() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "git.exe" : "git"))
            .FirstOrDefault(File.Exists)
        ?? throw GitUnavailable("`git` was not found on PATH");

    private static GitException GitUnavailable(string why) =>
        new($"{why}. Git is required to read a revision.", $"Install git, or set {ProgramVariable} to its path.");

    private string FullPath(string relative) => Path.GetFullPath(relative, Root);

    private string RelativePath(string path) => CanonicalPath.Relative(Root, path);

    private string[] RunAndSplit(params string[] arguments) =>
        Encoding.UTF8.GetString(Run(arguments)).Split('\0', StringSplitOptions.RemoveEmptyEntries);

    private byte[] Run(string[] arguments, string input = "")
    {
        var (output, error) = TryRun(arguments, input);
        return output ?? throw new GitException($"`git {arguments[0]}` failed.", $"Git reported: {error}");
    }

    /// <summary>Runs git. If it fails, the output is null and the error is the first line of its standard error.</summary>
    private (byte[]? Output, string Error) TryRun(string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(
            _program,
            ["--literal-pathspecs", "--no-optional-locks", "-c", "core.fsmonitor=false", .. _location, .. arguments]
        )
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            Environment = { ["GIT_TERMINAL_PROMPT"] = "0" },
        };
        foreach (var name in RepositoryVariables)
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            using var output = new MemoryStream();
            var copied = process.StandardOutput.BaseStream.CopyToAsync(output);
            var error = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            Task.WaitAll(copied, error);
            process.WaitForExit();
            return (process.ExitCode == 0 ? output.ToArray() : null, Manifests.Model.Secrets.MaskUrls(error.Result.Split('\n')[0].Trim()));
        }
        catch (Win32Exception)
        {
            throw GitUnavailable($"`{_program}` cannot be started");
        }
    }
}
