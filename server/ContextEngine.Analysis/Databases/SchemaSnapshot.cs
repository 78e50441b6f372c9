using ContextEngine.Manifests.Sql;

namespace ContextEngine.Analysis.Databases;

/// <summary>The content of <c>context-engine.db.json</c>: a schema for each <see cref="ConnectionName"/>.</summary>
internal sealed record SchemaSnapshot(IReadOnlyDictionary<string, DatabaseSchema> Connections)
{
    public const string FileName = "context-engine.db.json";
}
