namespace ContextEngine.Analysis.Sources;

/// <summary>A name, and where it is written.</summary>
internal sealed record NameAt(string Name, SourceLocation Location);

/// <summary>An entry of <c>apis</c>: the start of a URL as manifests write it, and the path of its OpenAPI document.</summary>
internal sealed record ApiSetting(string UrlStart, NameAt Document);

/// <summary>What checks know of a profile. Its <c>${env:NAME}</c> variables are never expanded, so a setting that has one is unknown.</summary>
internal sealed class ProfileSettings(string name)
{
    public string Name { get; } = name;

    public Dictionary<string, WrittenConnection> Connections { get; } = [];

    public List<NameAt> Inputs { get; } = [];

    /// <summary>The names in <c>env</c>, and those that the profile uses as <c>${env:NAME}</c>.</summary>
    public List<NameAt> Variables { get; } = [];

    /// <summary>The path in <c>envFile</c>. Null if there is none, or if it is unknown.</summary>
    public string? EnvFile { get; init; }

    /// <summary>The path in <c>fileRoot</c>, or its default. Null if it is unknown.</summary>
    public string? FileRoot { get; init; }
}

/// <summary>The parts of a configuration that describe sources.</summary>
internal sealed class SourceSettings(ProfileSettings[] profiles, ApiSetting[] apis)
{
    public static SourceSettings None { get; } = new([], []);

    public ProfileSettings[] Profiles { get; } = profiles;

    public ApiSetting[] Apis { get; } = apis;
}
