using ContextEngine.Lsp.Documents;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Newtonsoft.Json.Serialization;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Serialization;

namespace ContextEngine.Lsp.Hosting;

/// <summary>Reads and writes protocol models with OmniSharp's serializer, without re-encoding URIs.</summary>
internal static class ProtocolJson
{
    private static readonly Lazy<JsonSerializerSettings> Settings = new(CreateSettings);

    /// <exception cref="JsonException">The JSON does not match the type.</exception>
    public static T Read<T>(JToken json) => json is T same ? same : json.ToObject<T>(JsonSerializer.Create(Settings.Value))!;

    /// <summary>Serializes eagerly, because an exception inside OmniSharp's output queue would stop all output.</summary>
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

        public JsonContract ResolveContract(Type type)
        {
            if (type == typeof(DocumentUri) || type == typeof(ExactUri))
                return _uri;
            return type.Assembly == typeof(Resolver).Assembly ? _own.ResolveContract(type) : protocol.ResolveContract(type);
        }
    }

    /// <summary>Omits null properties from the records declared in this assembly.</summary>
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
