using ContextEngine.Lsp.Documents;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Newtonsoft.Json.Serialization;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Serialization;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Reads and writes the protocol's models with OmniSharp's serializer, leaving URIs as they are spelled.</summary>
internal static class ProtocolJson
{
    private static readonly Lazy<JsonSerializerSettings> Settings = new(CreateSettings);

    /// <exception cref="JsonException">The JSON does not fit the type.</exception>
    public static T Read<T>(JToken json) => json is T same ? same : json.ToObject<T>(JsonSerializer.Create(Settings.Value))!;

    /// <summary>Serializes at once: a failure inside OmniSharp's output queue would end all output.</summary>
    public static JToken Write(object? value) => value as JToken ?? new JRaw(JsonConvert.SerializeObject(value, Settings.Value));

    private static JsonSerializerSettings CreateSettings()
    {
        var settings = new LspSerializer().Settings;
        settings.ContractResolver = new Resolver(settings.ContractResolver!);
        return settings;
    }

    private sealed class Resolver(IContractResolver protocol) : IContractResolver
    {
        private readonly JsonContract _uri = new JsonStringContract(typeof(DocumentUri)) { Converter = new ExactUri.Converter() };

        private readonly OwnModels _own = new() { NamingStrategy = new CamelCaseNamingStrategy() };

        public JsonContract ResolveContract(Type type) =>
            type == typeof(DocumentUri) || type == typeof(ExactUri) ? _uri
            : type.Assembly == typeof(Resolver).Assembly ? _own.ResolveContract(type)
            : protocol.ResolveContract(type);
    }

    /// <summary>Our own records leave out what is null.</summary>
    private sealed class OwnModels : DefaultContractResolver
    {
        protected override JsonObjectContract CreateObjectContract(Type objectType)
        {
            var contract = base.CreateObjectContract(objectType);
            contract.ItemNullValueHandling = NullValueHandling.Ignore;
            return contract;
        }
    }
}
