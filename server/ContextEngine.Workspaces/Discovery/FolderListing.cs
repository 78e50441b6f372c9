using System.IO.Enumeration;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>The YAML files and subfolders of one folder. The listing is empty if the folder is missing or unreadable.</summary>
internal sealed class FolderListing(string path)
{
    private static readonly EnumerationOptions AllEntries = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    public string Path { get; } = path;

    public List<string> YamlFiles { get; } = [];

    /// <summary>The subfolders, except those that a search skips.</summary>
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

    /// <summary>Lists a folder recursively. Each folder appears once, by its canonical path, even if several links lead to it.</summary>
    /// <param name="root">The folder to start from.</param>
    /// <param name="paths">Records the link through which each folder outside the root was reached.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static List<FolderListing> Under(string root, PathMap paths, CancellationToken cancellationToken = default)
    {
        List<FolderListing> found = [];
        HashSet<string> seen = new(CanonicalPath.Comparer) { root };
        for (Queue<string> pending = new([root]); pending.TryDequeue(out var path); )
        {
            cancellationToken.ThrowIfCancellationRequested();
            found.Add(Of(path));
            foreach (var folder in found[^1].Folders)
            {
                var real = CanonicalPath.LinkTarget(folder) is null ? folder : CanonicalPath.Resolve(folder);
                if (real != folder)
                    found[^1].Links.Add(folder);
                // A link to an ancestor of the root is a loop, and would also include the root's siblings.
                if (CanonicalPath.IsWithin(root, real) || !seen.Add(real))
                    continue;
                if (real != folder && !CanonicalPath.IsWithin(real, root))
                    paths.AddLink(real, paths.UserPath(folder));
                pending.Enqueue(real);
            }
        }
        return found;
    }

    public static bool IsSkipped(ReadOnlySpan<char> folderName) => folderName is ['.', ..] or "node_modules" or "bin" or "obj" or "target";

    /// <summary>Whether a name is that of a YAML file, and not of an Emacs lock file (<c>.#</c>) or macOS metadata (<c>._</c>).</summary>
    public static bool IsYaml(string fileName) => Manifest.NameOf(fileName) is { Length: > 0 } and not ['.', '#' or '_', ..];

    private bool RecordEntry(ref FileSystemEntry entry)
    {
        var name = entry.FileName;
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
}
