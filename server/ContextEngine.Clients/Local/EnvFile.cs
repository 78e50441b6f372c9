namespace ContextEngine.Clients;

/// <summary>Reads a <c>.env</c> file as Docker Compose does, without touching the process's variables.</summary>
internal static class EnvFile
{
    /// <exception cref="ClientException">The file is missing or malformed. The message never quotes a value, which may be a password.</exception>
    public static Dictionary<string, string> Read(string path, Func<string, string?>? process = null)
    {
        process ??= Environment.GetEnvironmentVariable;
        var (entries, errors) = EnvFileParser.Parse(LocalFile.ReadText(path, "env file"));
        if (errors is [var error, ..])
            throw error.In(path);

        Dictionary<string, string> variables = new(OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        var interpolator = new EnvInterpolator(path, name => process(name) ?? variables.GetValueOrDefault(name));
        foreach (var entry in entries)
        {
            if ((entry.Template is null ? process(entry.Name) : interpolator.Expand(entry)) is { } value)
                variables[entry.Name] = value;
        }
        return variables;
    }
}
