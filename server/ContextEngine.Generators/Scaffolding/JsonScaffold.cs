using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Infers keys from the part of a JSON document that a JSON Pointer selects.</summary>
internal static class JsonScaffold
{
    public static ScaffoldKey FromSample(JsonInput file, string pointer) => SampleReader.Read(Select(file, pointer));

    public static ScaffoldKey FromSchema(
        JsonInput file,
        string pointer,
        int maxLevels,
        Func<string, JsonInput?> openFile,
        Action<string> warn
    )
    {
        var schema = new SchemaLocation(file.Root, file, file.Root).Enter(Select(file, pointer));
        return new SchemaReader(new SchemaReferences(openFile), maxLevels, warn).Read(schema);
    }

    /// <summary>Nests the keys under <paramref name="key"/>, if given. For a list of objects, such as a page of results, one item is used.</summary>
    public static ScaffoldKey Nest(string? key, ScaffoldKey root)
    {
        if (root.Item?.Value is { Children.Count: > 0 } item)
            root = item;
        if (key is not null)
            return new() { Children = new() { [key] = root with { IsRequired = root.Children.Count > 0 } } };
        if (root.Children.Count > 0)
            return root;
        throw new GeneratorException(
            "The input has no object with fields to generate keys from.",
            "Select an object with `--pointer`, or generate a single key with `--key`. Use `--schema` for a schema and `--sample` for data."
        );
    }

    private static Value Select(JsonInput file, string pointer) =>
        JsonInput.Follow(file.Root, pointer is ['#', .. var fragment] ? Uri.UnescapeDataString(fragment) : pointer)
        ?? throw new GeneratorException($"{file.Name} has no value at `{pointer}`.", "Use a JSON Pointer such as `/$defs/user`.");
}
