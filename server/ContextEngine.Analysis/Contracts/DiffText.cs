using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Renders manifest values as text, in one form for comparison and another for display.</summary>
internal static partial class DiffText
{
    private const int MaxShownLength = 200;

    /// <summary>Canonical text that ignores quoting, layout and field order. It may contain secrets, so never print it.</summary>
    public static string ToCompare(Expression? value, Func<Placeholder, string> render) =>
        value switch
        {
            ListExpression list => $"[{string.Join('\0', list.Items.Select(item => ToCompare(item, render)))}]",
            ObjectExpression map =>
                $"{{{string.Join('\0', map.Fields.Select(field => $"{field.Name}\0{ToCompare(field.Value, render)}").Order(StringComparer.Ordinal))}}}",
            Template { Scalar.Kind: ScalarKind.Text } text => $"'{text.Render(render)}",
            Template { Scalar: { IsNull: false } scalar } => Scalars.JsonNumber(scalar) ?? scalar.Value.ToLowerInvariant(),
            _ => "",
        };

    /// <summary>
    /// A <c>where</c> with single spaces outside its quotes. Text with a comment, a backslash or a dollar quote stays as it is, because
    /// the databases split it differently.
    /// </summary>
    public static string WithoutSqlLayout(string where) =>
        where.AsSpan().ContainsAny("#\\$[")
        || where.Contains("--", StringComparison.Ordinal)
        || where.Contains("/*", StringComparison.Ordinal)
            ? where
            : QuotedOrSpace().Replace(where, found => found.Groups["space"].Success ? " " : found.Value).Trim(' ');

    /// <summary>The property's value for display. Null if it may contain a secret that cannot be masked separately.</summary>
    public static string? ToShow(Property property) =>
        property switch
        {
            { Value: not Template } => null,
            { Value: Template { WholePlaceholder: not null } only } => ToShow(only),
            { Kind: PropertyKind.Connection, Text: { } name } when Name().IsMatch(name) => name,
            { Kind: PropertyKind.Connection or PropertyKind.Other } => null,
            _ => ToShow((Template)property.Value, isSql: property.Kind == PropertyKind.Where),
        };

    /// <summary>A default or an alias target for display. Strings are never shown, because another key may use them as a password.</summary>
    public static string? ValueToShow(Key key, Expression? value) =>
        value is Template template && (template.WholePlaceholder is not null || (template.Scalar.Kind != ScalarKind.Text && !key.IsSecret))
            ? ToShow(template)
            : null;

    private static string ToShow(Template template, bool isSql = false)
    {
        var text = template.Render(placeholder => $"${{{placeholder.Path}}}").ReplaceLineEndings(" ").Trim();
        return Phrases.Shorten(isSql ? Secrets.MaskSql(text) : Secrets.MaskUrls(text), MaxShownLength);
    }

    [GeneratedRegex(@"^[\w.-]+\z")]
    private static partial Regex Name();

    [GeneratedRegex("""'[^']*'|"[^"]*"|`[^`]*`|(?<space>[ \t\r\n]+)""")]
    private static partial Regex QuotedOrSpace();
}
