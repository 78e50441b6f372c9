using ContextEngine.Analysis.Contracts;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Revisions;

/// <summary>Compares the named connections of two configurations, without expanding variables.</summary>
internal static class NamedConnections
{
    /// <summary>The names of the connections that lead to another database in a profile that both configurations have.</summary>
    public static HashSet<string> Moved(Configuration? before, Configuration? after)
    {
        var old = Targets(before);
        return [.. Targets(after).Where(each => old.GetValueOrDefault(each.Key, each.Value) != each.Value).Select(each => each.Key.Name)];
    }

    private static Dictionary<(string Profile, string Name), string> Targets(Configuration? configuration)
    {
        Dictionary<(string, string), string> targets = [];
        foreach (var profile in configuration?.Profiles ?? [])
        {
            foreach (var connection in profile.Section("connections"))
                targets[(profile.Name, connection.Name!)] = TargetOf(connection);
        }
        return targets;
    }

    private static string TargetOf(JsonItem item)
    {
        if (item.Kind == ValueKind.Map)
        {
            var fields = item.Children.Where(field => ConnectionFields.SelectsDatabase(field.Name!));
            return string.Join('\n', fields.Select(field => $"{field.Name}={TargetOf(field)}").Order(StringComparer.Ordinal));
        }
        // The user and the password end at the last `@`, and the options start at `?`.
        var text = item.Text ?? "";
        return text.Split("://", 2) is [var scheme, var rest]
            ? $"{scheme}://{rest[(rest.LastIndexOf('@') + 1)..].Split('?')[0]}"
            : Manifests.Model.Secrets.MaskUrls(text);
    }
}
