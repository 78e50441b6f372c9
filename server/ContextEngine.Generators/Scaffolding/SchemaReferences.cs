using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>A schema and its location.</summary>
/// <param name="Schema">The schema.</param>
/// <param name="File">The file that contains the schema.</param>
/// <param name="Resource">The target of <c>#</c>: the nearest enclosing schema with an <c>$id</c>, or else the file's root.</param>
internal sealed record SchemaLocation(Value Schema, JsonInput File, Value Resource)
{
    public SchemaLocation Enter(Value inner) => new(inner, File, inner["$id"]?.Text is [not '#', ..] ? inner : Resource);
}

/// <summary>Resolves <c>$ref</c> within a file and to other local files. It never uses the network.</summary>
/// <param name="openFile">
/// Opens the file at a path, or returns null if there is none. It must return the same instance for the same file, because recursion is
/// detected by reference.
/// </param>
internal sealed class SchemaReferences(Func<string, JsonInput?> openFile)
{
    private readonly Dictionary<Value, Dictionary<string, Value>> _named = new(ReferenceEqualityComparer.Instance);

    /// <summary>Resolves a reference. Returns null for a URL whose schema is not embedded in the file.</summary>
    /// <exception cref="GeneratorException">The target does not exist.</exception>
    public SchemaLocation? Follow(SchemaLocation from, string reference)
    {
        var parts = reference.Split('#', 2);
        if ((parts[0] == "" ? from : ResourceAt(from, parts[0], reference)) is not { } home)
            return null;
        var fragment = parts is [_, var written] ? Uri.UnescapeDataString(written) : "";
        var target = fragment is "" or ['/', ..]
            ? JsonInput.Follow(home.Resource, fragment)
            : NamedIn(home.Resource).GetValueOrDefault($"#{fragment}");
        return target is null ? throw Unresolved(from, reference) : home.Enter(target);
    }

    private SchemaLocation? ResourceAt(SchemaLocation from, string uri, string reference)
    {
        var named = NamedIn(from.File.Root);
        var absolute =
            Uri.TryCreate(from.Resource["$id"]?.Text, UriKind.Absolute, out var id) && Uri.TryCreate(id, uri, out var url)
                ? url.OriginalString
                : uri;
        if ((named.GetValueOrDefault(uri) ?? named.GetValueOrDefault(absolute)) is { } embedded)
            return new(embedded, from.File, embedded);

        var relative = Uri.UnescapeDataString(uri);
        if (relative is ['/' or '\\', ..] || relative.AsSpan().ContainsAny(':', '\0'))
            return null;
        var path = Path.Join(from.File.Folder, relative);
        var file = openFile(path) ?? throw Unresolved(from, reference);
        return new(file.Root, file, file.Root);
    }

    /// <summary>Indexes a schema and its subschemas by <c>$id</c> and by <c>#anchor</c>.</summary>
    private Dictionary<string, Value> NamedIn(Value root)
    {
        if (_named.TryGetValue(root, out var named))
            return named;
        named = _named[root] = [];
        for (Queue<Value> waiting = new([root]); waiting.TryDequeue(out var value); )
        {
            if (value["$id"]?.Text is { } id)
                named.TryAdd(id.TrimEnd('#'), value);
            if ((value["$anchor"] ?? value["$dynamicAnchor"])?.Text is { } anchor)
                named.TryAdd($"#{anchor}", value);
            foreach (var inner in value.Items.Concat(value.Fields.Values))
                waiting.Enqueue(inner);
        }
        return named;
    }

    private static GeneratorException Unresolved(SchemaLocation from, string reference) =>
        new(
            $"{from.File.Name}: cannot resolve the reference `{reference}`.",
            "Correct the reference, or put the file that it names next to this one."
        );
}
