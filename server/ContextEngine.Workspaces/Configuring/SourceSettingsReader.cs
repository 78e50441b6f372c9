using ContextEngine.Analysis;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>Collects what checks need to know about sources from a configuration. It skips invalid fields, which have their own errors.</summary>
internal sealed class SourceSettingsReader(Configuration configuration)
{
    public SourceSettings Read(List<JsonItem> apis) =>
        new(
            [.. configuration.Profiles.Select(Read)],
            [.. apis.Select(api => new ApiSetting(api.Name!, new(api.Text!.Replace('\\', '/'), InsideQuotes(api.Span))))]
        );

    private ProfileSettings Read(Profile profile)
    {
        var item = profile.Item;
        var settings = new ProfileSettings(profile.Name)
        {
            EnvFile = PathIn(item["envFile"]),
            FileRoot = item["fileRoot"] is { } root ? PathIn(root) : ".",
        };
        foreach (var connection in profile.Section("connections"))
            settings.Connections[connection.Name!] = ConnectionOf(connection) with
            {
                Name = connection.Name,
                Definition = InsideQuotes(connection.NameSpan),
            };
        settings.Inputs.AddRange(profile.Section("inputs").Select(NameOf));
        settings.Variables.AddRange(profile.Section("env").Select(NameOf));
        AddUsedVariables(item, settings.Variables);
        return settings;
    }

    private WrittenConnection ConnectionOf(JsonItem item)
    {
        // An empty host is not an error here: `init` writes one for the user to fill in.
        var fields = item
            .Children.Where(child => child is { Name: not null, Kind: not ValueKind.Null })
            .Select(child => (child.Name!, child.Text));
        var connection = item switch
        {
            { Kind: ValueKind.Map } => WrittenConnection.OfFields(item["driver"]?.Text, item["database"]?.Text) with
            {
                Error = ConnectionErrors.OfFields(fields),
            },
            { Text: { } url } => WrittenConnection.OfUrl(url) with { Error = ConnectionErrors.OfUrl(url) },
            _ => new(),
        };
        if (connection.SqlitePath is not { } path || (item["database"] ?? item) is not { Kind: ValueKind.Text, Text: { } text } written)
            return connection;
        var whole = InsideQuotes(written.Span);
        return connection with
        {
            SqlitePathLocation = whole.Span.Length == text.Length ? whole.Slice(text.Length - path.Length, text.Length) : whole,
        };
    }

    private void AddUsedVariables(JsonItem item, List<NameAt> variables)
    {
        foreach (var rest in Profile.HasVariable(item) ? item.Text!.Split(Profile.VariableStart)[1..] : [])
        {
            if (rest.IndexOf('}') is > 0 and var end)
                variables.Add(new(rest[..end], InsideQuotes(item.Span)));
        }
        foreach (var child in item.Children)
            AddUsedVariables(child, variables);
    }

    private static string? PathIn(JsonItem? item) =>
        item is { Kind: ValueKind.Text } && !Profile.HasVariable(item) ? item.Text!.Replace('\\', '/') : null;

    private NameAt NameOf(JsonItem field) => new(field.Name!, InsideQuotes(field.NameSpan));

    private SourceLocation InsideQuotes(TextSpan span) =>
        SourceLocation.In(configuration.Path, configuration.Text, new(span.Start + 1, span.End - 1));
}
