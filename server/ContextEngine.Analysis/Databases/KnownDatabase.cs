using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Databases;

/// <summary>The schema of a load's database, and the file that it comes from.</summary>
/// <param name="Schema">The tables.</param>
/// <param name="Path">The schema snapshot or the SQLite script.</param>
/// <param name="IsScript">Whether the file is a script, which may be only a stand-in for the production database.</param>
/// <param name="LocationOf">Converts the span of a table or column to a location in that file.</param>
internal sealed record KnownDatabase(DatabaseSchema Schema, string Path, bool IsScript, Func<TextSpan, SourceLocation> LocationOf)
{
    /// <summary>The severity of something that this database rejects.</summary>
    public Severity Severity => IsScript ? Severity.Warning : Severity.Error;

    public string FileName => System.IO.Path.GetFileName(Path);

    /// <summary>What to do if a name is right and the file is not.</summary>
    public string UpdateHelp => IsScript ? $"If it is new, add it to {FileName}." : "If it is new, run `context-engine schema pull`.";

    /// <summary>The snapshot's entry for the load's connection or, if it has none, the connection's script. Null if there is neither.</summary>
    public static KnownDatabase? Of(SetSources sources, Block load)
    {
        if (load is not { Kind: BlockKind.Load, Client: ClientKind.Db })
            return null;
        if (
            sources.Read<SchemaSnapshot>(SchemaSnapshot.FileName) is { Content: { } snapshot } file
            && ConnectionName.Of(load) is { } name
            && snapshot.Connections.TryGetValue(name, out var pulled)
        )
            return new(pulled, file.Path, IsScript: false, file.LocationOf);
        return
            sources.ConnectionOf(load) is { IsScript: true } connection
            && sources.Read<DatabaseSchema>(connection.SqlitePath!) is { Content: { } built } script
            ? new(built, script.Path, IsScript: true, script.LocationOf)
            : null;
    }

    public RelatedLocation DefinitionOf(TableSchema table) =>
        new(LocationOf(table.Span), $"The {table.Noun} {MessageText.Code(table.Name)} is defined here.");
}
