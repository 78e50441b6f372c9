using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating.Types;

/// <summary>What the manifests say of a value.</summary>
/// <param name="Type">A name that <c>_state.type</c> takes, or null where the value may be anything.</param>
internal sealed record Shape(string? Type)
{
    public static readonly Shape Unknown = new((string?)null);

    /// <summary>For a map whose fields are known. An alias shares its target's.</summary>
    public ObjectShape? Object { get; init; }

    /// <summary>For a list, the type that all the items of its default have.</summary>
    public string? ItemType { get; init; }

    /// <summary>Whether only a default gives the type, while a variable, which is always a string, may give the value.</summary>
    public bool MayBeText { get; init; }

    public bool MayBeNull { get; init; } = true;

    /// <summary>Whether a default makes sure that there is a value.</summary>
    public bool IsRequired { get; init; }
}

/// <summary>A named part of an object. Without a key, only a map declares it.</summary>
internal sealed record Field(string Name, Shape Shape, KeyNotes Notes, Key? Key);

/// <summary>An object with known fields, which becomes a named type.</summary>
/// <param name="path">The names that lead to it from the root of the set.</param>
/// <param name="notes">Those of its key.</param>
internal sealed class ObjectShape(string[] path, KeyNotes notes)
{
    public string[] Path { get; } = path;

    public KeyNotes Notes { get; } = notes;

    public List<Field> Fields { get; } = [];

    /// <summary>Whether the object of a field is declared right here, and is not that of an alias's target.</summary>
    public bool Declares(Field field) =>
        field.Shape.Object?.Path is [.. var parent, var name] && name == field.Name && parent.AsSpan().SequenceEqual(Path);

    /// <summary>This object and all that are declared in it, each before those in it or, if <paramref name="innerFirst"/>, after them.</summary>
    public IEnumerable<ObjectShape> WithInner(bool innerFirst = false)
    {
        var inner = Fields.Where(Declares).SelectMany(field => field.Shape.Object!.WithInner(innerFirst));
        return innerFirst ? inner.Append(this) : inner.Prepend(this);
    }
}
