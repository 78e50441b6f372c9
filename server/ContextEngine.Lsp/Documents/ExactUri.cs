using Newtonsoft.Json;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Documents;

/// <summary>
/// A URI that is sent back exactly as it was received. OmniSharp would re-encode it, and a client that compares URIs as strings
/// would not recognize its document. Treat it as opaque, and use <see cref="RequestContext.PathOf"/> to get the file.
/// </summary>
internal sealed class ExactUri(string text) : DocumentUri("exact", "", text, "", "")
{
    public override string ToString() => Path;

    internal sealed class Converter : JsonConverter<DocumentUri>
    {
        public override DocumentUri? ReadJson(
            JsonReader reader,
            Type objectType,
            DocumentUri? existingValue,
            bool hasExistingValue,
            JsonSerializer serializer
        ) =>
            reader.TokenType == JsonToken.Null
                ? null
                : new ExactUri(reader.Value as string ?? throw new JsonSerializationException($"{reader.Path} must be a URI."));

        public override void WriteJson(JsonWriter writer, DocumentUri? value, JsonSerializer serializer) =>
            writer.WriteValue(value?.ToString());
    }
}
