using ContextEngine.Cli.Shell;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Generating.Scaffolding;

/// <summary>A schema, in its file.</summary>
/// <param name="Schema">The schema.</param>
/// <param name="File">The file that holds it.</param>
/// <param name="Resource">Where its <c>#</c> leads: the nearest schema around it that has an <c>$id</c>, else the file's root.</param>
internal sealed record SchemaPlace(Value Schema, JsonInput File, Value Resource)
{
    public SchemaPlace Enter(Value inner) => new(inner, File, inner["$id"]?.Text is [not '#', ..] ? inner : Resource);
}

/// <summary>Follows <c>$ref</c> inside a file, and to files beside it. It never goes to the network.</summary>
internal sealed class SchemaReferences(Terminal terminal)
{
    private readonly Dictionary<string, JsonInput> _files = [];
    private readonly Dictionary<Value, Dictionary<string, Value>> _named = new(ReferenceEqualityComparer.Instance);

    /// <summary>A file is read once, so that a schema that leads back to itself is the same object.</summary>
    public JsonInput Open(string written)
    {
        var path = written == "-" ? written : terminal.Resolve(written);
        return _files.TryGetValue(path, out var file) ? file : _files[path] = JsonInput.Read(terminal, path);
    }

    /// <summary>Null where the reference is to a URL that the file does not hold.</summary>
    /// <exception cref="UsageException">It leads nowhere.</exception>
    public SchemaPlace? Follow(SchemaPlace from, string reference)
    {
        var parts = reference.Split('#', 2);
        if ((parts[0] == "" ? from : ResourceAt(from, parts[0], reference)) is not { } home)
            return null;
        var fragment = parts is [_, var written] ? Uri.UnescapeDataString(written) : "";
        var target = fragment is "" or ['/', ..]
            ? JsonInput.Follow(home.Resource, fragment)
            : NamedIn(home.Resource).GetValueOrDefault($"#{fragment}");
        return target is null ? throw LeadsNowhere(from, reference) : home.Enter(target);
    }

    private SchemaPlace? ResourceAt(SchemaPlace from, string address, string reference)
    {
        var named = NamedIn(from.File.Root);
        var absolute =
            Uri.TryCreate(from.Resource["$id"]?.Text, UriKind.Absolute, out var id) && Uri.TryCreate(id, address, out var url)
                ? url.OriginalString
                : address;
        if ((named.GetValueOrDefault(address) ?? named.GetValueOrDefault(absolute)) is { } embedded)
            return new(embedded, from.File, embedded);

        var relative = Uri.UnescapeDataString(address);
        if (relative is ['/' or '\\', ..] || relative.AsSpan().ContainsAny(':', '\0'))
            return null;
        var path = Path.Join(from.File.Folder, relative);
        var file = new FileInfo(path) is { Exists: true, Length: > 0 } ? Open(path) : throw LeadsNowhere(from, reference);
        return new(file.Root, file, file.Root);
    }

    /// <summary>The schemas at or under one, by their <c>$id</c>, and by <c>#</c> and their anchor.</summary>
    private Dictionary<string, Value> NamedIn(Value root)
    {
        if (_named.TryGetValue(root, out var named))
            return named;
        named = _named[root] = [];
        for (Queue<Value> waiting = new([root]); waiting.TryDequeue(out var value);)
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

    private static UsageException LeadsNowhere(SchemaPlace from, string reference) =>
        new($"{from.File.Name}: the reference `{reference}` leads nowhere.", "Correct it, or put the file that it names beside this one.");
}
