using ContextEngine.Analysis;
using ContextEngine.Lsp.Documents;
using ContextEngine.Manifests.Text;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Protocol = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Diagnostics;

/// <summary>Writes diagnostics as LSP JSON. It avoids reflection, because up to a thousand are sent on each keystroke.</summary>
internal static class DiagnosticJson
{
    public const string Source = "context-engine";

    public static JToken Publication(
        string uri,
        int? version,
        IReadOnlyList<Diagnostic> diagnostics,
        DocumentStore documents,
        ClientFeatures client
    )
    {
        using var text = new StringWriter();
        using var json = new JsonTextWriter(text);
        json.WriteStartObject();
        json.Named("uri").WriteValue(uri);
        if (version is { } known)
            json.Named("version").WriteValue(known);
        json.Named("diagnostics").WriteStartArray();
        foreach (var diagnostic in diagnostics)
            Write(json, diagnostic, documents, client);
        json.WriteEndArray();
        json.WriteEndObject();
        return new JRaw(text.ToString());
    }

    /// <summary>The protocol model of a diagnostic, identical to the published one so that a code action can refer to it.</summary>
    public static Protocol.Diagnostic ModelOf(Diagnostic diagnostic, RequestContext context)
    {
        using var json = new JTokenWriter();
        Write(json, diagnostic, context.Session.Documents, context.Client);
        return Hosting.ProtocolJson.Read<Protocol.Diagnostic>(json.Token!);
    }

    private static void Write(JsonWriter json, Diagnostic diagnostic, DocumentStore documents, ClientFeatures client)
    {
        json.WriteStartObject();
        WriteRange(json, diagnostic.Location);
        json.Named("severity").WriteValue((int)SeverityOf(diagnostic.Severity));
        json.Named("code").WriteValue(diagnostic.Code);
        if (client.HasCodeLinks && ExplanationPages.UriOf(diagnostic.Code) is { } page)
        {
            json.Named("codeDescription").WriteStartObject();
            json.Named("href").WriteValue(page);
            json.WriteEndObject();
        }
        json.Named("source").WriteValue(Source);
        json.Named("message").WriteValue(PlainText.Of(diagnostic.FullMessage.TrimEnd()));
        if (diagnostic.Tags != DiagnosticTags.None)
            WriteTags(json, diagnostic.Tags);
        if (diagnostic.Related.Length > 0)
            WriteRelated(json, diagnostic.Related, documents);
        json.WriteEndObject();
    }

    private static Protocol.DiagnosticSeverity SeverityOf(Severity severity) =>
        severity switch
        {
            Severity.Error => Protocol.DiagnosticSeverity.Error,
            Severity.Warning => Protocol.DiagnosticSeverity.Warning,
            _ => Protocol.DiagnosticSeverity.Information,
        };

    private static void WriteTags(JsonWriter json, DiagnosticTags tags)
    {
        json.Named("tags").WriteStartArray();
        if (tags.HasFlag(DiagnosticTags.Unnecessary))
            json.WriteValue((int)Protocol.DiagnosticTag.Unnecessary);
        if (tags.HasFlag(DiagnosticTags.Deprecated))
            json.WriteValue((int)Protocol.DiagnosticTag.Deprecated);
        json.WriteEndArray();
    }

    private static void WriteRelated(JsonWriter json, RelatedLocation[] related, DocumentStore documents)
    {
        json.Named("relatedInformation").WriteStartArray();
        foreach (var (location, message) in related)
        {
            json.WriteStartObject();
            json.Named("location").WriteStartObject();
            json.Named("uri").WriteValue(documents.UriOf(location.Path));
            WriteRange(json, location);
            json.WriteEndObject();
            json.Named("message").WriteValue(PlainText.Of(message));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteRange(JsonWriter json, SourceLocation location)
    {
        json.Named("range").WriteStartObject();
        WritePosition(json.Named("start"), location.Start);
        WritePosition(json.Named("end"), location.End);
        json.WriteEndObject();
    }

    private static void WritePosition(JsonWriter json, LinePosition position)
    {
        json.WriteStartObject();
        json.Named("line").WriteValue(position.Line);
        json.Named("character").WriteValue(position.Column);
        json.WriteEndObject();
    }

    private static JsonWriter Named(this JsonWriter json, string name)
    {
        json.WritePropertyName(name);
        return json;
    }
}
