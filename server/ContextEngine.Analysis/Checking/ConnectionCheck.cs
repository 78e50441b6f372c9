using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// Reports a URL or connection that the bundled client rejects, whatever the values of its placeholders. It is only a warning, because
/// an application's own client may accept it. Messages never quote the text, which may contain a password.
/// </summary>
internal static class ConnectionCheck
{
    public static void Check(FileCheck check, Property property)
    {
        switch (property.Block.Client, property.Kind, property.Value)
        {
            case (ClientKind.Http, PropertyKind.Url, Template url) when !MayStartWith(url, "http://") && !MayStartWith(url, "https://"):
                Report(
                    check,
                    url,
                    "The URL does not start with `http://` or `https://`",
                    "Use an absolute URL, such as `https://host/path`."
                );
                break;
            case (ClientKind.Db, PropertyKind.Connection, ObjectExpression connection):
                foreach (var field in connection.Fields)
                    CheckField(check, field);
                break;
        }
    }

    private static void CheckField(FileCheck check, ExpressionField field)
    {
        if (field.Value is not Template { Placeholders: [], Scalar: { IsNull: false, Value: not "" } scalar } value)
            return;
        var text = Scalars.JsonNumber(scalar) ?? scalar.Value;
        if (field.Name == "port" && !DbSettings.IsPortList(text))
            Report(check, value, "The `port` is not a number from 1 to 65535", DbSettings.PortHelp);
        else if (field.Name == "sslmode" && DbSettings.Tls(text) is null)
            Report(check, value, "The `sslmode` is not a supported TLS mode", DbSettings.TlsHelp);
    }

    private static bool MayStartWith(Template template, string prefix)
    {
        var start = template.TextBefore(0).TrimStart();
        return start.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
            || (template.Placeholders.Length > 0 && prefix.AsSpan().StartsWith(start, StringComparison.OrdinalIgnoreCase));
    }

    private static void Report(FileCheck check, Template value, string cause, string help)
    {
        // Curly quotes would be the real cause, and have their own diagnostic.
        if (CurlyQuotes.Inside(value.Node) is null && check.CanReport(value.Node.Span))
            check.Report(value.Node.Span, new($"{cause}, so every call fails.", help) { Severity = Severity.Warning });
    }
}
