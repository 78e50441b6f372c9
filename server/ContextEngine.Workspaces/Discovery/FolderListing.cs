using System.IO.Enumeration;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>The YAML files and subfolders of one folder. The listing is empty if the folder is missing or unreadable.</summary>
internal sealed class FolderListing(string path)
{
    private static readonly EnumerationOptions AllEntries = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    private bool _hasIgnoreFile,
        _isRepository;

    public string Path { get; } = path;

    /// <summary>The <c>.gitignore</c> rules in the folder. Only <see cref="Under"/> sets them.</summary>
    public GitIgnore? Ignore { get; private set; }

    /// <summary>Whether a search of a root folder started here.</summary>
    public bool IsRoot { get; private set; }

    public List<string> YamlFiles { get; } = [];

    /// <summary>The subfolders, except those that a search skips by their name.</summary>
    public List<string> Folders { get; } = [];

    /// <summary>The subfolders that are links. Only <see cref="Under"/> fills this list.</summary>
    public List<string> Links { get; } = [];

    public bool HasConfiguration { get; private set; }

    public bool IsUnreadable { get; private set; }

    public static FolderListing Of(string path)
    {
        var listing = new FolderListing(path);
        try
        {
            foreach (
                var _ in new FileSystemEnumerable<object>(path, (ref _) => listing, AllEntries)
                {
                    ShouldIncludePredicate = listing.RecordEntry,
                }
            )
            {
                // The predicate records each entry and returns false, so this body never runs.
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            listing.IsUnreadable = error is UnauthorizedAccessException;
        }
        listing.Folders.Sort(StringComparer.Ordinal);
        return listing;
    }

    /// <summary>Lists a folder recursively, without ignored folders. Each appears once, by its canonical path, even if several links lead to it.</summary>
    /// <param name="root">The folder to start from.</param>
    /// <param name="paths">Records the link through which each folder outside the root was reached.</param>
    /// <param name="observer">Is told of each folder before it is listed.</param>
    /// <param name="outer">The rules of the parent folder, if this continues an earlier search.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static List<FolderListing> Under(
        string root,
        PathMap paths,
        ISearchObserver? observer = null,
        GitIgnore? outer = null,
        CancellationToken cancellationToken = default
    )
    {
        List<FolderListing> found = [];
        HashSet<string> seen = new(CanonicalPath.Comparer) { root };
        for (Queue<PendingFolder> pending = new([new(root, root, outer)]); pending.TryDequeue(out var next); )
        {
            cancellationToken.ThrowIfCancellationRequested();
            observer?.Entering(next.Path);
            var listing = Of(next.Path);
            found.Add(listing);
            listing.IsRoot = next.Outer is null;
            listing.Ignore = listing.IsRoot
                ? GitIgnore.ForRoot(root)
                : GitIgnore.For(next.ReachedAs, next.Outer, listing._hasIgnoreFile, listing._isRepository);
            foreach (var folder in listing.Folders)
            {
                if (listing.Ignore.Ignores(folder, isFolder: true))
                    continue;
                var real = CanonicalPath.LinkTarget(folder) is null ? folder : CanonicalPath.Resolve(folder);
                if (real != folder)
                    listing.Links.Add(folder);
                // A link to an ancestor of the root is a loop, and would also include the root's siblings.
                if (CanonicalPath.IsWithin(root, real) || !seen.Add(real))
                    continue;
                if (real != folder && !CanonicalPath.IsWithin(real, root))
                    paths.AddLink(real, paths.UserPath(folder));
                pending.Enqueue(new(real, folder, listing.Ignore));
            }
        }
        return found;
    }

    public static bool IsSkipped(ReadOnlySpan<char> folderName) => folderName is ['.', ..] or "node_modules" or "bin" or "obj" or "target";

    /// <summary>Whether a name is that of a YAML file, and not of an Emacs lock file (<c>.#</c>) or macOS metadata (<c>._</c>).</summary>
    public static bool IsYaml(string fileName) => Manifest.NameOf(fileName) is { Length: > 0 } and not ['.', '#' or '_', ..];

    /// <summary>Whether a path is named like a file of manifest tests: <c>*.test.yml</c> or <c>*.test.yaml</c>.</summary>
    public static bool IsTestFile(string path) =>
        Manifest.NameOf(System.IO.Path.GetFileName(path))?.EndsWith(".test", StringComparison.OrdinalIgnoreCase) == true;

    private bool RecordEntry(ref FileSystemEntry entry)
    {
        var name = entry.FileName;
        _hasIgnoreFile |= name is GitIgnore.FileName;
        _isRepository |= name is GitIgnore.RepositoryMarker;
        if (entry.IsDirectory)
        {
            if (!IsSkipped(name) && !entry.IsHidden)
                Folders.Add(System.IO.Path.Join(Path, name));
        }
        else if (name is Configuration.FileName)
            HasConfiguration = true;
        else if (name[^1] is 'l' or 'L' && IsYaml(name.ToString()))
            YamlFiles.Add(System.IO.Path.Join(Path, name));
        return false;
    }

    private sealed record PendingFolder(string Path, string ReachedAs, GitIgnore? Outer);
}
