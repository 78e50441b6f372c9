using System.Globalization;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Sql;

/// <summary>The name under which the schema snapshot lists a load's database. It never contains a host or a credential.</summary>
internal static class ConnectionName
{
    private const string InlinePrefix = "inline:";

    /// <summary>
    /// The connection as written, if it is a name, a placeholder or a SQLite path. A URL or an object gets a hash of its text
    /// without the secrets, since a short hash of a password could be reversed.
    /// </summary>
    public static string? Of(Block load) =>
        load[PropertyKind.Connection]?.Value switch
        {
            Template template when IsName(template) => TextOf(template),
            Template url => Hashed(Secrets.MaskUrls(TextOf(url))),
            ObjectExpression map => Hashed(string.Join('\n', map.Fields.Where(IsPublic).Select(TextOf).Order(StringComparer.Ordinal))),
            _ => null,
        };

    /// <summary>Whether the name is the hash of a URL or an object, which a manifest cannot write as a connection.</summary>
    public static bool IsInline(string name) => name.StartsWith(InlinePrefix, StringComparison.Ordinal);

    private static bool IsName(Template template) =>
        template.Scalar.Value.StartsWith("sqlite:", StringComparison.OrdinalIgnoreCase)
        || template.Render(_ => "").All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.');

    // A short path is made absolute, because it means something else in each file.
    private static string TextOf(Template template) => template.Render(placeholder => $"${{{placeholder.Path}}}");

    private static bool IsPublic(ExpressionField field) => !Secrets.IsSecretName(field.Name);

    private static string TextOf(ExpressionField field) =>
        $"{field.Name}={(field.Value is Template value ? Secrets.MaskUrls(TextOf(value)) : "")}";

    // FNV-1a, which is the same on every machine and needs no cryptography library.
    private static string Hashed(string text)
    {
        var hash = 2166136261;
        foreach (var character in text)
            hash = unchecked((hash ^ character) * 16777619);
        return InlinePrefix + hash.ToString("x8", CultureInfo.InvariantCulture);
    }
}
