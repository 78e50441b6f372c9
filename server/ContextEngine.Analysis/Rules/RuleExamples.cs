namespace ContextEngine.Analysis.Rules;

/// <summary>Files that the examples of several rules share.</summary>
internal static class RuleExamples
{
    public const string UsersSnapshot = """
        # context-engine.db.json
        { "version": 1, "connections": { "main": { "driver": "postgres", "tables": { "users": {
          "columns": { "id": { "type": "integer" }, "email": { "type": "text" }, "team": { "type": "text" } },
          "indexes": [{ "kind": "primary", "columns": ["id"] }, { "kind": "index", "columns": ["team"] }]
        } } } } }
        """;
}
