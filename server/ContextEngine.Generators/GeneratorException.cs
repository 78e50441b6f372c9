namespace ContextEngine.Generators;

/// <summary>A generator's input is invalid or too large.</summary>
internal sealed class GeneratorException(string message, string help) : Exception(message)
{
    /// <summary>What the user can do about it.</summary>
    public string Help { get; } = help;
}
