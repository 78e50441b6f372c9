using ContextEngine.Manifests.Language;

namespace ContextEngine.Editor;

/// <summary>Example values for the properties that snippets and quick fixes insert. They are valid, but meant to be replaced.</summary>
internal static class PropertyExamples
{
    public static string Of(PropertyKind property, ClientKind client) =>
        (property, client) switch
        {
            (PropertyKind.Connection, _) => "main",
            (PropertyKind.Table, _) => "table_name",
            (PropertyKind.Url, _) => "https://example.com/path",
            (PropertyKind.Ttl or PropertyKind.Stale, _) => "600",
            (PropertyKind.Renew, _) => "false",
            (PropertyKind.Many, _) => "true",
            (PropertyKind.Key, ClientKind.File) => "file.json",
            (PropertyKind.Key, ClientKind.State) => "value",
            _ => "name",
        };

    /// <summary>Guesses the column, variable or field for a map target.</summary>
    public static string SourceOf(string target, ClientKind client) =>
        client == ClientKind.Env ? target.ToUpperInvariant().Replace('.', '_').Replace('-', '_') : target;
}
