using System.IO.Enumeration;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>What one folder holds that matters to a search. A folder that is gone or cannot be read holds nothing.</summary>
internal sealed class FolderListing(string path)
{
    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    public string Path { get; } = path;

    public List<string> YamlFiles { get; } = [];

    /// <summary>Without those that a search skips.</summary>
    public List<string> Folders { get; } = [];

    /// <summary>Those of the folders that a search found to be links.</summary>
    public List<string> Links { get; } = [];

    public bool HasConfiguration { get; private set; }

    public bool IsUnreadable { get; private set; }

    public static FolderListing Of(string path)
    {
        var listing = new FolderListing(path);
        try
        {
            foreach (
                var _ in new FileSystemEnumerable<object>(path, (ref _) => listing, Everything) { ShouldIncludePredicate = listing.Note }
            )
            {
                // Note takes each entry, and lets none through.
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            listing.IsUnreadable = fault is UnauthorizedAccessException;
        }
        listing.Folders.Sort(StringComparer.Ordinal);
        return listing;
    }

    /// <summary>The folder and those under it, each once by its canonical path, however many links lead to it.</summary>
    /// <param name="root">Where to start.</param>
    /// <param name="paths">Learns the link by which a folder outside the root was reached.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static List<FolderListing> Under(string root, PathMap paths, CancellationToken cancellationToken = default)
    {
        List<FolderListing> found = [];
        HashSet<string> seen = new(CanonicalPath.Comparer) { root };
        for (Queue<string> ahead = new([root]); ahead.TryDequeue(out var path);)
        {
            cancellationToken.ThrowIfCancellationRequested();
            found.Add(Of(path));
            foreach (var folder in found[^1].Folders)
            {
                var real = CanonicalPath.LinkTarget(folder) is null ? folder : CanonicalPath.Resolve(folder);
                if (real != folder)
                    found[^1].Links.Add(folder);
                // A link to a folder above is a loop, and would bring in all that lies beside the root.
                if (CanonicalPath.IsWithin(root, real) || !seen.Add(real))
                    continue;
                if (real != folder && !CanonicalPath.IsWithin(real, root))
                    paths.Remember(real, paths.Spelled(folder));
                ahead.Enqueue(real);
            }
        }
        return found;
    }

    public static bool IsSkipped(ReadOnlySpan<char> folderName) => folderName is ['.', ..] or "node_modules" or "bin" or "obj" or "target";

    /// <summary>Emacs and macOS keep files of their own beside a YAML file, under nearly its name.</summary>
    public static bool IsYaml(string fileName) => Manifest.NameOf(fileName) is { Length: > 0 } and not ['.', '#' or '_', ..];

    private bool Note(ref FileSystemEntry entry)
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
