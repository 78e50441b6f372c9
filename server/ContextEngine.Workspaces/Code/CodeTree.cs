using System.Runtime.CompilerServices;
using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Code;

/// <summary>The scanned code files of one configuration, as they were on disk at one moment. It is immutable.</summary>
internal sealed class CodeTree(CodeSettings settings)
{
    public const int MaxFiles = 100_000;

    private readonly ConditionalWeakTable<SourceText, CodeFile> _buffers = [];

    public CodeSettings Settings { get; } = settings;

    /// <summary>Whether the folders have been searched. Until then, only open documents have uses.</summary>
    public bool IsScanned { get; private init; }

    public bool IsTruncated => Files.Count >= MaxFiles;

    /// <summary>The paths of the files that have uses.</summary>
    public string[] PathsWithUses => field ??= [.. Files.Where(file => file.Value.Result.Uses is not null).Select(file => file.Key)];

    /// <summary>Why the code may use keys that were not found, as a clause. Null if there is no such reason.</summary>
    public string? WhyIncomplete =>
        IsTruncated
            ? $"only the first {MaxFiles:N0} code files were scanned"
            : Files
                .Where(file => file.Value.Result.WhyIncomplete is not null)
                .Select(file => $"{Path.GetFileName(file.Key)} {file.Value.Result.WhyIncomplete}")
                .Min(StringComparer.Ordinal);

    private CodeSearch Search { get; init; } = new(settings);

    private Dictionary<string, (FileStamp Stamp, CodeFile Result)> Files { get; init; } = [];

    /// <summary>The uses in a file, read from its unsaved text if it has any. Null if there are none, or the file is not included.</summary>
    public KeyUseFile? UsesIn(string path, SourceText? buffer)
    {
        if (buffer is null)
            return Files.GetValueOrDefault(path).Result?.Uses;
        return Search.IncludesFile(path) && CanonicalPath.LinkTarget(path) is null
            ? _buffers.GetValue(buffer, text => CodeFile.Scan(path, text, Settings)).Uses
            : null;
    }

    /// <summary>Searches all folders, and reads the files that are new or have changed.</summary>
    /// <param name="beforeFile">Called before each file is read, which then happens on one thread. If null, all cores are used.</param>
    /// <param name="cancellation">Stops the scan.</param>
    public CodeTree Rescan(Action? beforeFile, CancellationToken cancellation)
    {
        var search = new CodeSearch(Settings);
        FileStamp[] stamps = [.. search.Files(cancellation).Take(MaxFiles)];
        var results = new CodeFile[stamps.Length];
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = beforeFile is null ? Environment.ProcessorCount : 1,
            CancellationToken = cancellation,
        };
        Parallel.For(0, stamps.Length, options, i =>
        {
            beforeFile?.Invoke();
            results[i] =
                Files.TryGetValue(stamps[i].Path, out var known) && known.Stamp == stamps[i]
                    ? known.Result
                    : CodeFile.Read(stamps[i], Settings);
        });
        Dictionary<string, (FileStamp, CodeFile)> files = new(stamps.Length, CanonicalPath.Comparer);
        for (var i = 0; i < stamps.Length; i++)
            files[stamps[i].Path] = (stamps[i], results[i]);
        return new(Settings)
        {
            IsScanned = true,
            Search = search,
            Files = files,
        };
    }

    /// <summary>Whether a change at the path may add or remove files other than that one.</summary>
    public bool NeedsRescanFor(string path)
    {
        var changesRules = GitIgnore.IsIgnoreFile(path) || Configuration.IsConfigurationFile(path);
        var folder = changesRules ? Path.GetDirectoryName(path)! : path;
        return Search.HasEntered(folder)
            || Array.Exists(Settings.Folders, root => CanonicalPath.IsWithin(root, folder))
            || (Directory.Exists(folder) && Search.IncludesFolder(folder));
    }

    /// <summary>Reads the code files among the paths again. Returns this instance if there are none.</summary>
    public CodeTree Reread(IEnumerable<string> paths)
    {
        Dictionary<string, (FileStamp, CodeFile)>? files = null;
        foreach (var path in paths.Where(path => CodeLanguages.Of(path) is not null && Search.IncludesFile(path)))
        {
            files ??= new(Files, CanonicalPath.Comparer);
            files.Remove(path);
            if (
                new FileInfo(path) is { Exists: true, LinkTarget: null } file
                && new FileStamp(path, file.Length, file.LastWriteTimeUtc) is var stamp
            )
                files[path] = (stamp, CodeFile.Read(stamp, Settings));
        }
        return files is null
            ? this
            : new(Settings)
            {
                IsScanned = IsScanned,
                Search = Search,
                Files = files,
            };
    }
}
