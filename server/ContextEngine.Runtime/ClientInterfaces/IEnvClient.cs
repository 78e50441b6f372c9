namespace ContextEngine.Runtime;

/// <summary>Environment variables. The engine only reads them.</summary>
public interface IEnvClient
{
    /// <summary>Returns a variable's value, or null if it is not set.</summary>
    ValueTask<string?> GetAsync(string name, CancellationToken cancellationToken = default);

    /// <summary>Sets a variable.</summary>
    ValueTask SetAsync(string name, string value, CancellationToken cancellationToken = default);

    /// <summary>Unsets a variable, and returns whether it was set.</summary>
    ValueTask<bool> DeleteAsync(string name, CancellationToken cancellationToken = default);
}
