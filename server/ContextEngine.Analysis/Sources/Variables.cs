using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Sources;

/// <summary>The names in a <c>.env</c> file, and where they are. It has no values.</summary>
internal sealed record VariableFile(IReadOnlyDictionary<string, TextSpan> Names);

/// <summary>The names of the environment variables that a project declares. The process's own variables are never read.</summary>
internal sealed class Variables
{
    public const string ExampleFile = ".env.example";

    private readonly List<SourceFile<VariableFile>> _files = [];
    private readonly ProfileSettings[] _profiles;

    public Variables(SetSources sources)
    {
        _profiles = sources.Settings.Profiles;
        foreach (var path in _profiles.Select(profile => profile.EnvFile).Prepend(ExampleFile).OfType<string>().Distinct())
        {
            if (sources.Read<VariableFile>(path) is { } file)
                _files.Add(file);
        }
    }

    /// <summary>Whether there are names to compare with, and no file that may contain more is damaged.</summary>
    public bool AreKnown => _files.TrueForAll(file => file.Content is not null) && All.Any();

    /// <summary>Each name once, with the name of the first file or profile that has it.</summary>
    public IEnumerable<(string Name, string Origin)> All =>
        _files
            .SelectMany(file => file.Content?.Names.Keys ?? [], (file, name) => (Name: name, Origin: Path.GetFileName(file.Path)))
            .Concat(
                _profiles.SelectMany(
                    profile => profile.Variables,
                    (profile, variable) => (variable.Name, Origin: $"profile {profile.Name}")
                )
            )
            .DistinctBy(each => each.Name);

    public SourceLocation? DefinitionOf(string name)
    {
        foreach (var file in _files)
        {
            if (file.Content is { } content && content.Names.TryGetValue(name, out var span))
                return file.LocationOf(span);
        }
        return _profiles.SelectMany(profile => profile.Variables).FirstOrDefault(variable => variable.Name == name)?.Location;
    }
}
