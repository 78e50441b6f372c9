namespace ContextEngine.Workspaces.Configuring;

/// <summary>A configuration has errors, or no profile can be chosen from it.</summary>
internal sealed class ConfigurationException : Exception
{
    private readonly (Configuration? Configuration, ConfigurationProblem Error)[] _problems;

    public ConfigurationException(IEnumerable<Configuration> configurations) =>
        _problems = [.. configurations.SelectMany(configuration => configuration.Problems.Select(problem => (configuration, problem)))];

    public ConfigurationException(Configuration configuration, IEnumerable<ConfigurationProblem> problems) =>
        _problems = [.. problems.Select(problem => (configuration, problem))];

    public ConfigurationException(string message, string? help) => _problems = [(null, new(default, message, help))];

    public override string Message => Describe(path => Path.GetFileName(path)).First().Message;

    public string? Help => _problems[0].Error.Help;

    /// <summary>Formats each error with its file, line and column. The source line is not quoted, because it may contain a password.</summary>
    public IEnumerable<(string Message, string? Help)> Describe(Func<string, string> showPath)
    {
        foreach (var (configuration, (span, message, help)) in _problems)
        {
            var place = configuration?.Text.PositionOf(span.Start) is var (line, column)
                ? $"{showPath(configuration.Path)}:{line + 1}:{column + 1}: "
                : "";
            yield return (place + message, help);
        }
    }
}
