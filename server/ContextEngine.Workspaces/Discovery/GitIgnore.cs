using System.Text;
using ContextEngine.Clients;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>
/// The <c>.gitignore</c> rules that apply in one folder. A search starts with <see cref="ForRoot"/>, asks <see cref="Ignores"/> for each
/// entry, and calls <see cref="Enter(string)"/> for each subfolder that is not ignored. Instances are immutable.
/// </summary>
internal sealed class GitIgnore
{
    public const string FileName = ".gitignore";

    public const string RepositoryMarker = ".git";

    private readonly string _name;
    private readonly GitIgnorePattern[] _patterns;
    private readonly int _depth;
    private readonly bool _hasPatterns;

    private GitIgnore(GitIgnore? outer, string folder, bool hasFile)
    {
        Outer = outer;
        _name = Path.GetFileName(folder);
        _patterns = hasFile ? Read(Path.Join(folder, FileName)) : [];
        _depth = outer is null ? 0 : outer._depth + 1;
        _hasPatterns = _patterns.Length > 0 || outer?._hasPatterns == true;
    }

    /// <summary>The rules of the parent folder, or null if they do not apply here.</summary>
    public GitIgnore? Outer { get; }

    public static bool IsIgnoreFile(string path) => Path.GetFileName(path.AsSpan()) is FileName;

    /// <summary>
    /// The rules for a folder that the user named, with those of the folders above it in its repository. Naming a folder overrides
    /// the rules that ignore it, or everything in it.
    /// </summary>
    public static GitIgnore ForRoot(string folder) => new(OuterOfRoot(folder), folder, hasFile: true);

    /// <summary>The rules of a folder, for a caller that has listed it and so knows whether it has the two special entries.</summary>
    public static GitIgnore For(string folder, GitIgnore? outer, bool hasFile, bool isRepository) =>
        new(isRepository ? null : outer, folder, hasFile);

    /// <summary>The rules in a direct subfolder. A nested repository, such as a submodule, inherits none.</summary>
    public GitIgnore Enter(string subfolder) => For(subfolder, this, hasFile: true, IsRepository(subfolder));

    /// <summary>Whether a file or folder directly in this folder is ignored. Only the last name of <paramref name="path"/> is used.</summary>
    public bool Ignores(string path, bool isFolder)
    {
        if (!_hasPatterns)
            return false;
        var names = new string[_depth + 1];
        names[_depth] = Path.GetFileName(path);
        for (var rules = this; rules.Outer is not null; rules = rules.Outer)
            names[rules._depth - 1] = rules._name;

        // The nearest file decides, and within a file the last pattern that matches.
        for (var rules = this; rules is not null; rules = rules.Outer)
        {
            for (var i = rules._patterns.Length - 1; i >= 0; i--)
            {
                if (rules._patterns[i].Matches(names.AsSpan(rules._depth), isFolder))
                    return !rules._patterns[i].IsNegated;
            }
        }
        return false;
    }

    private static GitIgnore? OuterOfRoot(string root)
    {
        Stack<string> folders = [];
        for (var at = root; !IsRepository(at); folders.Push(at))
        {
            if (Path.GetDirectoryName(at) is not { } parent)
                return null;
            at = parent;
        }
        GitIgnore? outer = null;
        foreach (var folder in folders)
            outer = new(outer?.Ignores(folder, isFolder: true) == true ? null : outer, folder, hasFile: true);

        // No real file has this name, so only a pattern such as `dist/*` matches it.
        const string AnyFile = "\u0001.yml";
        return outer is null || outer.Ignores(root, isFolder: true) || new GitIgnore(outer, root, false).Ignores(AnyFile, isFolder: false)
            ? null
            : outer;
    }

    private static bool IsRepository(string folder) => Path.Exists(Path.Join(folder, RepositoryMarker));

    private static GitIgnorePattern[] Read(string path)
    {
        List<GitIgnorePattern> patterns = [];
        try
        {
            var bytes = File.Exists(path) ? LocalFile.Read(path, FileName) : null;
            foreach (var line in Encoding.UTF8.GetString(bytes ?? []).TrimStart('\uFEFF').Split('\n'))
            {
                if (GitIgnorePattern.Parse(line) is { } pattern)
                    patterns.Add(pattern);
            }
        }
        catch (ClientException)
        {
            // As in git, a file that is unreadable or too large ignores nothing.
        }
        return [.. patterns];
    }
}
