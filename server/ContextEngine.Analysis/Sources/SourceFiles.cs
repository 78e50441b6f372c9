using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Sources;

/// <summary>Why a source file cannot be used, such as a syntax error or its size.</summary>
internal sealed record SourceError(SourceLocation Location, string Message, string Help);

/// <summary>A file that describes a source, such as a SQL script or an API document. It has either content or an error.</summary>
internal sealed class SourceFile<T>(string path, Func<SourceText> text, T? content, SourceError? error)
    where T : class
{
    public string Path { get; } = path;

    public SourceText Text => text();

    public T? Content { get; } = content;

    public SourceError? Error { get; } = error;

    public SourceLocation LocationOf(TextSpan span) => SourceLocation.In(Path, Text, span);
}

internal sealed record FolderEntry(string Name, bool IsFolder);

/// <summary>
/// The files other than manifests that checks read. The workspace reads each on first use, and an instance always gives the same answer
/// afterwards. When a file that was read changes, the workspace replaces the instance, and so the set is checked again.
/// </summary>
internal abstract class SourceFiles
{
    /// <summary>Reads the file at a full path as a <typeparamref name="T"/>. Returns null if the file does not exist.</summary>
    public abstract SourceFile<T>? Read<T>(string path)
        where T : class;

    /// <summary>The entries of a folder in ordinal order. Null if they are unknown, because the folder is missing, unreadable or huge.</summary>
    public abstract FolderEntry[]? List(string folder);

    /// <summary>Whether a path is in a folder once links are followed. Neither has to exist.</summary>
    public abstract bool IsInside(string path, string folder);
}
