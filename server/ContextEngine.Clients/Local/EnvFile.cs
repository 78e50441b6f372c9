namespace ContextEngine.Clients;

/// <summary>Reads a <c>.env</c> file as Docker Compose does, without touching the process's variables.</summary>
internal static class EnvFile
{
    /// <exception cref="ClientException">The file is missing or malformed. The message never quotes a value, which may be a password.</exception>
    public static Dictionary<string, string> Read(string path)
    {
        var (entries, errors) = EnvFileParser.Parse(LocalFile.ReadText(path, "env file"));
        if (errors is [var error, ..])
            throw error.In(path);

        Dictionary<string, string> variables = new(OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        var interpolator = new EnvInterpolator(path, name => Environment.GetEnvironmentVariable(name) ?? variables.GetValueOrDefault(name));
        foreach (var entry in entries)
        {
            if ((entry.Template is null ? Environment.GetEnvironmentVariable(entry.Name) : interpolator.Expand(entry)) is { } value)
                variables[entry.Name] = value;
        }
        return variables;
    }
}
