using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Sources;

/// <summary>A JSON file that a <c>File</c> load reads.</summary>
internal sealed record DataFile(JsonShape Shape);

/// <summary>The first segment of a path that its folder does not contain.</summary>
/// <param name="Start">Where the segment starts in the path.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Candidates">The folder's files if this is the last segment, and otherwise its subfolders.</param>
internal sealed record MissingSegment(int Start, int End, IEnumerable<string> Candidates);

/// <summary>Finds the files under <c>fileRoot</c>. Names are compared by case on every system, as they are on a Linux server.</summary>
internal static class DataFiles
{
    /// <summary>The root of the <c>File</c> client. Null if it is unknown.</summary>
    public static string? RootOf(SetSources sources)
    {
        if (sources.Profile is { } profile)
            return profile.FileRoot;
        var roots = sources.Settings.Profiles.Select(each => each.FileRoot).DefaultIfEmpty(".").Distinct().ToList();
        return roots is [var only] ? only : null;
    }

    /// <summary>Whether a path stays inside the root, judging by its text. The client rejects any other.</summary>
    public static bool StaysInRoot(string path) => !Path.IsPathRooted(path) && !path.Contains('\\') && !path.Split('/').Contains("..");

    /// <summary>The file that a <c>File</c> load reads. Null if it does not exist, or if its path depends on a placeholder.</summary>
    public static SourceFile<DataFile>? Of(SetSources sources, Block load) =>
        load[PropertyKind.Key]?.Value is Template { Placeholders: [], Scalar.Value: var path }
        && StaysInRoot(path)
        && RootOf(sources) is { } root
        && sources.IsInside(Path.Join(root, path), root)
            ? sources.Read<DataFile>(Path.Join(root, path))
            : null;

    /// <summary>Follows a relative path from a folder. Returns null if it exists, or if that is unknown.</summary>
    /// <param name="sources">The set's sources.</param>
    /// <param name="folder">The folder to start from.</param>
    /// <param name="path">The path of a file. If it ends in a slash, that of a folder.</param>
    public static MissingSegment? FindMissing(SetSources sources, string folder, string path)
    {
        foreach (var range in path.AsSpan().Split('/'))
        {
            var name = path[range];
            if (name is not ("" or "." or ".."))
            {
                if (sources.List(folder) is not { } entries)
                    return null;
                var isFolder = range.End.Value < path.Length;
                if (!entries.Contains(new(name, isFolder)))
                    return new(
                        range.Start.Value,
                        range.End.Value,
                        entries.Where(each => each.IsFolder == isFolder).Select(each => each.Name)
                    );
            }
            folder = Path.Join(folder, name);
        }
        return null;
    }
}
