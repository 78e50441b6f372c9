using Newtonsoft.Json;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Documents;

/// <summary>
/// A URI that goes out as it came in. OmniSharp would encode it anew, and a client that compares text would not know its own
/// document. It is opaque: <see cref="RequestContext.PathOf"/> says which file it means.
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
