using ContextEngine.Analysis.Databases;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Sql;
using ContextEngine.Workspaces.Databases;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Reads one kind of source file.</summary>
/// <param name="Subject">What messages call the file, such as "The API document".</param>
/// <param name="Read">Returns the immutable content, or throws <see cref="InvalidSourceException"/>.</param>
internal sealed record SourceReader(string Subject, Func<SourceInput, object> Read);

/// <summary>The reader for each type that <see cref="SetSources.Read"/> can return.</summary>
internal static class SourceReaders
{
    // A chain of tests, so that a reader's libraries are loaded only when a file of its kind is read.
    public static SourceReader For(Type content)
    {
        if (content == typeof(DataFile))
            return new("The data file", DataFileReader.Read);
        if (content == typeof(SchemaSnapshot))
            return new("The schema snapshot", SchemaFileReader.Read);
        if (content == typeof(DatabaseSchema))
            return new("The SQL script", SqliteSchemas.ReadScript);
        if (content == typeof(ApiDocument))
            return new("The API document", ApiDocumentReader.Read);
        if (content == typeof(VariableFile))
            return new("The env file", VariableFileReader.Read);
        if (content == typeof(CargoManifest))
            return new("The Cargo.toml", CargoManifestReader.Read);
        throw new ArgumentException($"There is no reader for {content.Name}.", nameof(content));
    }
}
