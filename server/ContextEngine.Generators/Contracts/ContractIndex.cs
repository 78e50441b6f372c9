using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Contracts;

/// <summary>Generates a set's public contract as JSON. The output does not depend on file paths, key order, line endings or the date.</summary>
internal static class ContractIndex
{
    public const int Version = 1;

    public static string Of(ManifestSet set)
    {
        var graph = DependencyGraph.Of(set);
        var effects = new EffectTable(set);
        var keys = set.Keys.OrderBy(key => key.Path, StringComparer.Ordinal).ToList();
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(Write(hash: null)));
        return Write($"sha256:{Convert.ToHexStringLower(hash)}");

        string Write(string? hash)
        {
            using var text = new StringWriter();
            text.WriteJson(json =>
            {
                json.WriteStartObject();
                json.WriteNumber("version", Version);
                json.WriteIfNotNull("hash", hash);
                json.WriteString("dialect", set.Dialect.Name);
                json.WriteObjects("keys", keys, key => WriteKey(json, key, graph, effects));
                json.WriteEndObject();
            });
            return text.ToString();
        }
    }

    /// <summary>Describes how a saved index differs from the current one. Returns null if they are equal apart from formatting.</summary>
    public static string? Difference(string saved, string current)
    {
        using var now = JsonDocument.Parse(current);
        try
        {
            using var then = JsonDocument.Parse(saved);
            if (JsonElement.DeepEquals(then.RootElement, now.RootElement))
                return null;
            var version = then.RootElement.GetProperty("version").GetInt32();
            if (version != Version)
                return $"it has format version {version}, not {Version}";
            var old = KeysOf(then);
            var fresh = KeysOf(now);
            string?[] parts =
            [
                Listed("lacks", fresh.Where(key => !old.Contains(key.Key))),
                Listed("still has", old.Where(key => !fresh.Contains(key.Key))),
                Listed("differs in", fresh.Where(key => old[key.Key].Any(was => !JsonElement.DeepEquals(was, key.First())))),
            ];
            return parts.Any(part => part is not null)
                ? $"it {string.Join("; it ", parts.OfType<string>())}"
                : "its hash, dialect or order differs";
        }
        catch (Exception exception)
            when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return "it cannot be read as an index";
        }
    }

    private static void WriteKey(Utf8JsonWriter json, Key key, DependencyGraph graph, EffectTable effects)
    {
        var needed = graph.DependenciesOf(key).Where(step => step.Kind != DependencyKind.Child).Select(step => step.To.Path);
        json.WriteString("key", key.Path);
        json.WriteIfNotNull("type", KeyContract.TypeOf(key));
        if (key is { IsMany: true, CoveringLoad: { Pick: null, RowMap: { } map } })
            json.WriteStrings("fields", map.Entries.Select(entry => entry.Target).Order(StringComparer.Ordinal));
        if (key.Rules is { } rules)
            WriteRules(json, rules);
        json.WriteIfNotNull("description", KeyNotes.Of(key).Description);
        json.WriteString("status", key.Deprecated is null ? "active" : "deprecated");
        json.WriteIfNotNull("deprecation", KeyContract.DeprecationOf(key));
        json.WriteIfNotNull("sunset", key.Deprecated is null ? null : key.Sunset?.ToString("O", CultureInfo.InvariantCulture));
        if (key.IsSecret)
            json.WriteBoolean("secret", true);
        json.WriteStrings("dependencies", needed.Distinct().Order(StringComparer.Ordinal));
        json.WriteStrings("effects", effects.Of(key).Effects.Select(effect => effect.KindName).Distinct());
    }

    private static void WriteRules(Utf8JsonWriter json, ValueRules rules)
    {
        if (rules.ConvertTo is not null)
            json.WriteBoolean("convert", true);
        if (rules.IsRequired)
            json.WriteBoolean("required", true);
        if (rules.PublicEnum is { } values)
            json.WriteScalars("enum", values.OrderBy(value => value.Text, StringComparer.Ordinal));
        json.WriteNumberIfNotNull("min", rules.Min);
        json.WriteNumberIfNotNull("max", rules.Max);
        json.WriteIfNotNull("pattern", rules.Pattern?.Text);
    }

    private static ILookup<string, JsonElement> KeysOf(JsonDocument index) =>
        index.RootElement.GetProperty("keys").EnumerateArray().ToLookup(key => key.GetProperty("key").GetString() ?? "");

    private static string? Listed(string verb, IEnumerable<IGrouping<string, JsonElement>> keys) =>
        keys.Any() ? $"{verb} {Analysis.Checking.MessageText.List(keys.Select(key => key.Key))}" : null;
}
