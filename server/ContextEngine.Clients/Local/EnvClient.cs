using System.Collections.Concurrent;

namespace ContextEngine.Clients;

/// <summary>
/// Reads environment variables from the overrides, then a <c>.env</c> file, then the process. It never changes the process's variables.
/// </summary>
public sealed class EnvClient : IEnvClient
{
    private readonly Func<string, string?> _process;

    // A null value hides the process's variable.
    private readonly ConcurrentDictionary<string, string?> _overlay = new(
        OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
    );

    /// <summary>Creates the client, and reads the file immediately.</summary>
    /// <param name="envFile">The path of a <c>.env</c> file.</param>
    /// <param name="overrides">Variables that take precedence over those of the file and the process.</param>
    /// <exception cref="ClientException">The file is missing or malformed.</exception>
    public EnvClient(string? envFile = null, IEnumerable<KeyValuePair<string, string>>? overrides = null)
        : this(envFile, overrides, Environment.GetEnvironmentVariable) { }

    /// <summary>Creates a client that asks <paramref name="process"/> instead of the process's environment.</summary>
    internal EnvClient(string? envFile, IEnumerable<KeyValuePair<string, string>>? overrides, Func<string, string?> process)
    {
        _process = process;
        foreach (var (name, text) in envFile is null ? [] : EnvFile.Read(envFile, process))
            _overlay[name] = text;
        foreach (var (name, text) in overrides ?? [])
            _overlay[name] = text;
    }

    /// <summary>The value of a variable, or null if it is not set.</summary>
    public string? this[string name] => _overlay.TryGetValue(name, out var text) ? text : _process(name);

    /// <inheritdoc/>
    public ValueTask<string?> GetAsync(string name, CancellationToken cancellationToken = default) => new(this[name]);

    /// <inheritdoc/>
    public ValueTask SetAsync(string name, string value, CancellationToken cancellationToken = default)
    {
        _overlay[name] = value;
        return default;
    }

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string name, CancellationToken cancellationToken = default)
    {
        var wasSet = this[name] is not null;
        _overlay[name] = null;
        return new(wasSet);
    }
}
