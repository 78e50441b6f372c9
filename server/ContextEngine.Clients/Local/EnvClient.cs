using System.Collections.Concurrent;

namespace ContextEngine.Clients;

/// <summary>The process's variables, under those of a <c>.env</c> file, under overrides. It never changes the process's own.</summary>
public sealed class EnvClient : IEnvClient
{
    // A null hides the process's variable.
    private readonly ConcurrentDictionary<string, string?> _overlay = new(
        OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal
    );

    /// <summary>Makes the client, and reads the file now.</summary>
    /// <param name="envFile">The path of a <c>.env</c> file.</param>
    /// <param name="overrides">Variables that win over the file's and the process's.</param>
    /// <exception cref="ClientException">The file is missing or malformed.</exception>
    public EnvClient(string? envFile = null, IEnumerable<KeyValuePair<string, string>>? overrides = null)
    {
        foreach (var (name, text) in envFile is null ? [] : EnvFile.Read(envFile))
            _overlay[name] = text;
        foreach (var (name, text) in overrides ?? [])
            _overlay[name] = text;
    }

    /// <summary>A variable's text, or null where it is not set.</summary>
    public string? this[string name] => _overlay.TryGetValue(name, out var text) ? text : Environment.GetEnvironmentVariable(name);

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
