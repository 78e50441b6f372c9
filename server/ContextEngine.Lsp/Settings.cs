using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp;

/// <summary>The <c>contextEngine</c> section of the editor's settings.</summary>
internal sealed class Settings(JToken? section)
{
    public const string Section = "contextEngine";

    /// <summary>Reads a boolean setting such as <c>inlayHints.sources</c>, given as nested objects or as one dotted name.</summary>
    public bool IsOn(string name, bool byDefault = true) =>
        (section.At(name) ?? (section as JObject)?[name]) is JValue { Value: bool isOn } ? isOn : byDefault;

    public bool Equal(JToken other) => JToken.DeepEquals(section, other);
}
