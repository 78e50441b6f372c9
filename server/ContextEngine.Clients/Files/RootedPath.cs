namespace ContextEngine.Clients;

/// <summary>Resolves the links in a path, and rejects the path if it is outside a root folder.</summary>
internal static class RootedPath
{
    private const int MaxLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    public static string Resolve(string root, string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw ClientErrors.Failed(
                "The file name is empty or contains a NUL character.",
                "Check `key` and the values of its placeholders."
            );

        var realRoot = FollowLinks(root);
        var unresolved = Path.GetFullPath(path, root);
        var real = FollowLinks(unresolved);
        if (real == realRoot)
            throw ClientErrors.Failed("The path is the root folder itself.", "Use the path of a file inside it.");
        if (IsUnder(realRoot, real))
            return real;

        throw IsUnder(root, unresolved)
            ? ClientErrors.Failed(
                $"A link on the path leads outside the root folder {root}.",
                "Move the file into the root folder, or choose a root that contains it."
            )
            : ClientErrors.Failed($"The path is outside the root folder {root}.", "Use a relative path that stays inside the root folder.");
    }

    private static bool IsUnder(string folder, string path) =>
        path.StartsWith(
            Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar,
            OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
        );

    /// <summary>Follows the links in every segment of a full path. The path does not have to exist.</summary>
    private static string FollowLinks(string fullPath)
    {
        var pending = new Stack<string>();
        var current = PushSegments(fullPath, "", pending);
        for (var links = 0; pending.TryPop(out var name); )
        {
            var next = Path.GetFullPath(Path.Join(current, name));
            if (new FileInfo(next).LinkTarget is not { } target)
                current = next;
            else if (++links <= MaxLinks)
                current = PushSegments(target, current, pending);
            else
                throw ClientErrors.Failed("The links on the path form a loop.", "Remove or fix the link.");
        }
        return current;
    }

    /// <summary>Pushes the segments of a path onto the stack, and returns the folder that they are relative to.</summary>
    private static string PushSegments(string path, string folder, Stack<string> pending)
    {
        var start = Path.GetPathRoot(path) ?? "";
        var names = path[start.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        for (var i = names.Length - 1; i >= 0; i--)
            pending.Push(names[i]);
        return start.Length > 0 ? start : folder;
    }
}
