namespace ContextEngine.Workspaces.Configuring;

/// <summary>A configuration has errors, or no profile can be chosen from it.</summary>
internal sealed class ConfigurationException : Exception
{
    private readonly (Configuration? Configuration, ConfigurationError Error)[] _errors;

    public ConfigurationException(IEnumerable<Configuration> configurations) =>
        _errors = [.. configurations.SelectMany(configuration => configuration.Errors.Select(error => (configuration, error)))];

    public ConfigurationException(Configuration configuration, IEnumerable<ConfigurationError> errors) =>
        _errors = [.. errors.Select(error => (configuration, error))];

    public ConfigurationException(string message, string? help) => _errors = [(null, new(default, message, help))];

    public override string Message => Describe(path => Path.GetFileName(path)).First().Message;

    public string? Help => _errors[0].Error.Help;

    /// <summary>Formats each error with its file, line and column. The source line is not quoted, because it may contain a password.</summary>
    public IEnumerable<(string Message, string? Help)> Describe(Func<string, string> showPath)
    {
        foreach (var (configuration, (span, message, help)) in _errors)
        {
            var location = configuration?.Text.PositionOf(span.Start) is var (line, column)
                ? $"{showPath(configuration.Path)}:{line + 1}:{column + 1}: "
                : "";
            yield return (location + message, help);
        }
    }
}
