using ContextEngine.Editor;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Builds the request inputs that select what a generated load reads.</summary>
internal static class ScaffoldInput
{
    public static ScaffoldKey Of(string name, string? type, string purpose, Dialect dialect)
    {
        var client = dialect == Dialect.Context ? "Memory" : "InMemory";
        return new(type)
        {
            Description = $"{purpose} The application sets it for each request.",
            Blocks = [$"{dialect.StoreBlock}: {{ {dialect.ClientProperty}: {client}, key: {YamlText.Scalar(name, inFlow: true)} }}"],
        };
    }
}
