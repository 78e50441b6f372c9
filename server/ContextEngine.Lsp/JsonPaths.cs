using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp;

/// <summary>Reads JSON whose shape a client may have got wrong.</summary>
internal static class JsonPaths
{
    /// <summary>What a dotted path leads to. Null where something on the way is missing, null or no object.</summary>
    public static JToken? At(this JToken? json, string path)
    {
        foreach (var name in path.Split('.'))
            json = (json as JObject)?[name];
        return json?.Type == JTokenType.Null ? null : json;
    }

    public static string? TextAt(this JToken? json, string path) => (json.At(path) as JValue)?.Value as string;

    public static int? IntegerAt(this JToken? json, string path) =>
        (json.At(path) as JValue)?.Value is long number ? (int)Math.Clamp(number, int.MinValue, int.MaxValue) : null;

    public static JArray ListAt(this JToken? json, string path) => json.At(path) as JArray ?? [];

    public static string RequiredTextAt(this JToken? json, string path) =>
        json.TextAt(path) ?? throw new RequestFailedException($"'{path}' must be a string.", RequestFailedException.InvalidParams);
}
