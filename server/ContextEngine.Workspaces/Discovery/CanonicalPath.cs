namespace ContextEngine.Workspaces.Discovery;

/// <summary>Computes the unique path by which a file is identified: absolute, with the links in its folders resolved.</summary>
internal static class CanonicalPath
{
    private const int MaxLinks = 40;

    private static readonly StringComparison Comparison =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    public static StringComparer Comparer { get; } = StringComparer.FromComparison(Comparison);

    /// <summary>
    /// Returns the canonical form of a path, which does not have to exist. A link to a file is not followed, because the link's own
    /// name and folder determine its keys.
    /// </summary>
    public static string Of(string path)
    {
        var full = Normalize(path);
        return Directory.Exists(full) || Path.GetDirectoryName(full) is not { } folder
            ? Resolve(full)
            : Path.Join(Resolve(folder), Path.GetFileName(full));
    }

    /// <summary>The canonical form of a path that a file contains, with either kind of slash. Null if it cannot be a path.</summary>
    public static string? OfWritten(string folder, string written) =>
        written.Contains('\0') ? null : Of(Path.Combine(folder, written.Replace('\\', '/')));

    /// <summary>The path from a folder to another path, with forward slashes.</summary>
    public static string Relative(string folder, string path) =>
        Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Makes a path absolute, with no trailing separator and an upper-case drive letter. It does not access the disk.</summary>
    public static string Normalize(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return full is [>= 'a' and <= 'z', ':', ..] ? char.ToUpperInvariant(full[0]) + full[1..] : full;
    }

    /// <summary>Follows every link in a normalized path. A link that loops or cannot be read is left unresolved.</summary>
    public static string Resolve(string full)
    {
        var real = "";
        var pending = new Stack<string>();
        PushSegments(full);
        for (var links = 0; pending.TryPop(out var name); )
        {
            var next = name == ".." ? Path.GetDirectoryName(real) ?? real : Path.Join(real, name);
            if (LinkTarget(next) is not { } target)
                real = next;
            else if (++links > MaxLinks)
                return full;
            else
                PushSegments(target);
        }
        return Normalize(real);

        void PushSegments(string path)
        {
            var root = Path.GetPathRoot(path) ?? "";
            if (root.Length > 0)
                real = root;
            var names = path[root.Length..].Split(Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar);
            for (var i = names.Length - 1; i >= 0; i--)
            {
                if (names[i] is not ("" or "."))
                    pending.Push(names[i]);
            }
        }
    }

    public static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static bool Same(string? a, string? b) => string.Equals(a, b, Comparison);

    /// <summary>Whether a path is the folder or is inside it. <c>app2</c> is not inside <c>app</c>.</summary>
    public static bool IsWithin(string path, string folder) =>
        path.StartsWith(folder, Comparison)
        && (path.Length == folder.Length || path[folder.Length] == Path.DirectorySeparatorChar || Path.EndsInDirectorySeparator(folder));

    /// <summary>Whether a path is a file system path, and not the URI of an untitled or virtual document.</summary>
    public static bool IsOnDisk(string path) => Path.IsPathFullyQualified(path);
}
