using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Sources;

/// <summary>What is known about a set's databases, APIs, files and variables without contacting any. Equal instances give equal answers.</summary>
/// <param name="Folder">The folder that paths are relative to: that of the configuration, or else that of the set.</param>
/// <param name="Files">The files. Null if the set is not on disk.</param>
/// <param name="Settings">The settings of the configuration.</param>
/// <param name="Profile">The selected profile, or else the default one.</param>
internal sealed record SetSources(string Folder, SourceFiles? Files, SourceSettings Settings, ProfileSettings? Profile)
{
    public static SetSources None { get; } = new("", null, SourceSettings.None, null);

    /// <summary>Called whenever <see cref="Read"/> returns a file with an error.</summary>
    public Action<SourceError>? OnError { get; init; }

    /// <summary>Reads a file as a <typeparamref name="T"/>. Returns null if it does not exist.</summary>
    public SourceFile<T>? Read<T>(string path)
        where T : class
    {
        var file = FullPathOf(path) is { } full ? Files!.Read<T>(full) : null;
        if (file?.Error is { } error)
            OnError?.Invoke(error);
        return file;
    }

    /// <inheritdoc cref="SourceFiles.List"/>
    public FolderEntry[]? List(string folder) => FullPathOf(folder) is { } full ? Files!.List(full) : null;

    /// <inheritdoc cref="SourceFiles.IsInside"/>
    public bool IsInside(string path, string folder) =>
        FullPathOf(path) is { } full && FullPathOf(folder) is { } fullFolder && Files!.IsInside(full, fullFolder);

    /// <summary>Resolves a path against <see cref="Folder"/>. Null if checks must not read it.</summary>
    public string? FullPathOf(string path)
    {
        if (Files is null || path.Contains('\0'))
            return null;
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, Folder));
        // On Windows, opening a network path contacts its server.
        return full.StartsWith(@"\\", StringComparison.Ordinal) && Path.GetPathRoot(full) != Path.GetPathRoot(Folder) ? null : full;
    }

    /// <summary>The connection of a <c>Db</c> load, with the profile applied. Null if the load has none.</summary>
    public WrittenConnection? ConnectionOf(Block load) =>
        load[PropertyKind.Connection]?.Value switch
        {
            Template { Scalar.Value: var text } when Profile?.Connections.GetValueOrDefault(text) is { } named => named,
            Template { Scalar.Value: var text } => WrittenConnection.IsUrl(text) ? WrittenConnection.OfUrl(text) : new() { Name = text },
            ObjectExpression fields => WrittenConnection.OfFields(TextOf(fields, "driver"), TextOf(fields, "database")),
            _ => null,
        };

    private static string? TextOf(ObjectExpression connection, string name) =>
        Array.Find(connection.Fields, field => field.Name == name)?.Value.Node is YamlScalar { IsNull: false } scalar ? scalar.Value : null;
}
