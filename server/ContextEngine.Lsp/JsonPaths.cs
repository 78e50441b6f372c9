using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp;

/// <summary>Reads values from client JSON that may have an unexpected shape.</summary>
internal static class JsonPaths
{
    /// <summary>The value at a dotted path. Null if any step is missing, null or not an object.</summary>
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
