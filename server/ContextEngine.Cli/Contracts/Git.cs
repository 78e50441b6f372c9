using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using ContextEngine.Cli.Shell;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Contracts;

/// <summary>The repository that holds a path. It only reads, and runs git with a list of arguments and no shell.</summary>
internal sealed class Git
{
    public const string ProgramVariable = "CONTEXT_ENGINE_GIT";

    private readonly string _program;

    private Git(string program, string root)
    {
        _program = program;
        Root = root;
    }

    /// <summary>The canonical path of the working tree.</summary>
    public string Root { get; }

    /// <param name="terminal">The command's process.</param>
    /// <param name="path">A canonical path, which need not exist.</param>
    /// <param name="revision">What git is needed for, to name in a message.</param>
    public static Git Around(Terminal terminal, string path, string revision)
    {
        var folder = path;
        while (!Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder) ?? terminal.WorkingFolder;
        var program = terminal.Variable(ProgramVariable) is { Length: > 0 } named ? named : OnPath();
        var (output, error) = new Git(program, folder).Try(["rev-parse", "--show-toplevel"]);
        if (output is not null)
            return new(program, CanonicalPath.Of(Encoding.UTF8.GetString(output).TrimEnd('\r', '\n')));
        var shown = terminal.Shown(folder);
        throw new UsageException(
            $"`{revision}` cannot be read as a revision: {(shown == "." ? "the working folder" : shown)} is in no git repository that can be used.",
            $"Git says: {error}"
        );
    }

    /// <summary>The id of the commit that a revision means.</summary>
    public string Commit(string revision, string notFound)
    {
        if (revision is not ([] or ['-', ..]) && Try(["rev-parse", "--verify", "--quiet", $"{revision}^{{commit}}"]).Output is { } id)
            return Encoding.UTF8.GetString(id).Trim();
        throw new UsageException(notFound, HelpForUnknown(revision));
    }

    private string HelpForUnknown(string revision)
    {
        if (revision.Contains("..", StringComparison.Ordinal) && !revision.Contains("../", StringComparison.Ordinal))
            return "Name one revision, not a range.";
        if (Words("rev-parse", "--is-shallow-repository") is [['t', ..]])
            return "This clone is shallow, and may lack it. Run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`.";
        if (Words("rev-list", "--all", "--max-count=1") is [])
            return "The repository has no commit yet.";
        if (revision.AsSpan().ContainsAny('~', '^'))
            return "Check the spelling, and that the history reaches back that far.";
        return revision.Contains('/')
            ? "Check the spelling. A branch of the remote needs `git fetch` first."
            : "Check the spelling. A branch of the remote needs `git fetch` and a name such as `origin/main`.";
    }

    /// <summary>The files that differ between a commit and the working tree: new, untracked and deleted ones too.</summary>
    public IEnumerable<string> ChangedSince(string commit) =>
        Words("diff", "--name-only", "--no-renames", "--no-ext-diff", "-z", commit, "--")
            .Concat(Words("ls-files", "--others", "--exclude-standard", "-z"))
            .Select(FullPath);

    /// <summary>What a commit has directly in a folder.</summary>
    public IEnumerable<string> FilesIn(string commit, string folder) =>
        Words("ls-tree", "--name-only", "-z", commit, "--", CanonicalPath.Same(folder, Root) ? "./" : $"{RelativePath(folder)}/")
            .Select(FullPath);

    /// <summary>What a commit has in each of the files, links followed. It is null for what is no file there.</summary>
    public List<byte[]?> Read(string commit, List<string> paths)
    {
        var asked = paths.ConvertAll(path => $"{commit}:{RelativePath(path)}");
        if (asked.Find(name => name.Contains('\n')) is not null)
            throw new UsageException("A file whose name holds a line break cannot be read from git.", "Rename it.");
        ReadOnlySpan<byte> rest = Run(["cat-file", "--batch", "--follow-symlinks"], string.Concat(asked.Select(name => $"{name}\n")));
        List<byte[]?> contents = [];
        foreach (var path in paths)
        {
            var header = Encoding.UTF8.GetString(rest[..rest.IndexOf((byte)'\n')]).Split(' ');
            rest = rest[(rest.IndexOf((byte)'\n') + 1)..];
            if (header is ["symlink", _])
                throw new UsageException(
                    $"{RelativePath(path)} is a link that leaves the repository, so git does not know what it held.",
                    "Compare two folders instead."
                );
            var hasContent = int.TryParse(header[^1], out var size);
            contents.Add(hasContent && header is [_, "blob", _] ? rest[..size].ToArray() : null);
            rest = hasContent ? rest[(size + 1)..] : rest;
        }
        return contents;
    }

    // .NET would also look in the working folder, which the repository's authors control.
    private static string OnPath() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "git.exe" : "git"))
            .FirstOrDefault(File.Exists)
        ?? throw NoGit("There is no `git` on PATH");

    private static UsageException NoGit(string why) =>
        new($"{why}, and a revision needs it.", $"Install git, or set {ProgramVariable} to its path.");

    private string FullPath(string relative) => Path.GetFullPath(relative, Root);

    private string RelativePath(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    private string[] Words(params string[] arguments) =>
        Encoding.UTF8.GetString(Run(arguments)).Split('\0', StringSplitOptions.RemoveEmptyEntries);

    private byte[] Run(string[] arguments, string input = "")
    {
        var (output, error) = Try(arguments, input);
        return output ?? throw new UsageException($"`git {arguments[0]}` failed.", $"Git says: {error}");
    }

    /// <summary>The output is null where git failed, and the error is then the first line of what it said.</summary>
    private (byte[]? Output, string Error) Try(string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(
            _program,
            ["--literal-pathspecs", "--no-optional-locks", "-c", "core.fsmonitor=false", .. arguments]
        )
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            Environment = { ["GIT_TERMINAL_PROMPT"] = "0" },
        };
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
            throw NoGit($"`{_program}` cannot be started");
        }
    }
}
