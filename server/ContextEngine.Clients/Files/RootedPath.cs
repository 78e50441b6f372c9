namespace ContextEngine.Clients;

/// <summary>Finds the real place of a path, and refuses it where that is outside a root.</summary>
internal static class RootedPath
{
    private const int MaxLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    public static string Resolve(string root, string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw Failures.Failed("The file's name is empty or holds a NUL character.", "Check the key, and the values that go into it.");

        var realRoot = FollowLinks(root);
        var written = Path.GetFullPath(path, root);
        var real = FollowLinks(written);
        if (real == realRoot)
            throw Failures.Failed("The path names the root folder itself.", "Name a file in it.");
        if (IsUnder(realRoot, real))
            return real;

        throw IsUnder(root, written)
            ? Failures.Failed(
                $"A link on the path leads outside the root folder {root}.",
                "Move the file into the root, or choose a root that holds it."
            )
            : Failures.Failed(
                $"The path is outside the root folder {root}.",
                "Write a path relative to the root that does not climb out of it."
            );
    }

    private static bool IsUnder(string folder, string path) =>
        path.StartsWith(
            Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar,
            OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
        );

    /// <summary>Follows the links in every part of a full path, whose end need not exist.</summary>
    private static string FollowLinks(string fullPath)
    {
        var pending = new Stack<string>();
        var current = Enter(fullPath, "", pending);
        for (var links = 0; pending.TryPop(out var name);)
        {
            var next = Path.GetFullPath(Path.Join(current, name));
            if (new FileInfo(next).LinkTarget is not { } target)
                current = next;
            else if (++links <= MaxLinks)
                current = Enter(target, current, pending);
            else
                throw Failures.Failed("The links on the path form a loop.", "Remove or mend the link.");
        }
        return current;
    }

    /// <summary>Queues the names of a path, and returns the folder that they start from.</summary>
    private static string Enter(string path, string folder, Stack<string> pending)
    {
        var start = Path.GetPathRoot(path) ?? "";
        var names = path[start.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        for (var i = names.Length - 1; i >= 0; i--)
            pending.Push(names[i]);
        return start.Length > 0 ? start : folder;
    }
}
