using System.Text.Json;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>A JSON document that <c>scaffold</c> reads.</summary>
/// <param name="Name">The document's name in messages.</param>
/// <param name="Folder">The folder that relative references are resolved against.</param>
/// <param name="Root">The parsed document.</param>
internal sealed record JsonInput(string Name, string Folder, Value Root)
{
    /// <summary>Resolves a JSON Pointer such as <c>/items/0</c>. Returns null if nothing is there.</summary>
    public static Value? Follow(Value start, string pointer)
    {
        var at = pointer is "" or ['/', ..] ? start : null;
        foreach (var step in pointer.Split('/').Skip(1))
        {
            if (at?.Kind == ValueKind.List)
                at = int.TryParse(step, out var index) ? at.Items.ElementAtOrDefault(index) : null;
            else
                at = at?[step.Replace("~1", "/").Replace("~0", "~")];
        }
        return at;
    }

    /// <exception cref="GeneratorException">The text is not valid JSON.</exception>
    public static JsonInput Parse(string name, string folder, string text)
    {
        try
        {
            return new(name, folder, Value.Parse(text));
        }
        catch (JsonException exception)
        {
            // The parser's own message quotes the text, which may contain secrets.
            throw new GeneratorException(
                $"{name} is not valid JSON{(exception.LineNumber is { } line ? $" at line {line + 1}" : "")}.",
                $"The input must be one JSON value, without comments or trailing commas, and at most {ValueJson.MaxDepth} levels deep."
            );
        }
    }
}
