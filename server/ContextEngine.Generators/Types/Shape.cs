using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Types;

/// <summary>The type of a value, as inferred from the manifests.</summary>
/// <param name="Type">A value of <c>_state.type</c>, or null for any type.</param>
internal sealed record Shape(string? Type)
{
    public static readonly Shape Unknown = new((string?)null);

    /// <summary>The fields of a map, if they are known. An alias shares the instance of its target.</summary>
    public ObjectShape? Object { get; init; }

    /// <summary>The item type of a list, if its column, its <c>enum</c> or all items of its default tell it.</summary>
    public string? ItemType { get; init; }

    /// <summary>The fields of each item, for a list that <c>many</c> and <c>map</c> build.</summary>
    public ObjectShape? ItemObject { get; init; }

    public bool ItemMayBeNull { get; init; }

    /// <summary>The allowed values, or for a list those of its items.</summary>
    public EnumShape? Enum { get; init; }

    /// <summary>Whether the value may also be a string: the type comes from the default, but an environment variable may supply the value.</summary>
    public bool MayBeText { get; init; }

    public bool MayBeNull { get; init; } = true;

    /// <summary>Whether a default or <c>required</c> guarantees a value.</summary>
    public bool IsRequired { get; init; }
}

/// <summary>The values that the key at a path allows. An alias shares the instance of its target.</summary>
internal sealed record EnumShape(string[] Path, ScalarValue[] Values);

/// <summary>A field of an object. <c>Key</c> is null if the field is declared only in a load's <c>map</c>.</summary>
internal sealed record Field(string Name, Shape Shape, KeyNotes Notes, Key? Key);

/// <summary>An object with known fields, which becomes a named type.</summary>
/// <param name="path">The names that lead to it from the root of the set.</param>
/// <param name="notes">The description and deprecation of the object's key.</param>
internal sealed class ObjectShape(string[] path, KeyNotes notes)
{
    public string[] Path { get; } = path;

    public KeyNotes Notes { get; } = notes;

    public List<Field> Fields { get; } = [];

    /// <summary>Whether a field's object is declared in this object, as opposed to being the target of an alias.</summary>
    public bool Declares(Field field) =>
        field.Shape.Object?.Path is [.. var parent, var name] && name == field.Name && parent.AsSpan().SequenceEqual(Path);

    /// <summary>The enums of this object and of all nested objects.</summary>
    public IEnumerable<EnumShape> Enums =>
        SelfAndNested().SelectMany(shape => shape.Fields).Select(each => each.Shape.Enum).OfType<EnumShape>().Distinct();

    /// <summary>This object and all nested objects, in pre-order, or in post-order if <paramref name="innerFirst"/> is set.</summary>
    public IEnumerable<ObjectShape> SelfAndNested(bool innerFirst = false)
    {
        var inner = Fields
            .Select(field =>
                field switch
                {
                    _ when Declares(field) => field.Shape.Object,
                    { Key.IsMany: true } => field.Shape.ItemObject,
                    _ => null,
                }
            )
            .SelectMany(nested => nested?.SelfAndNested(innerFirst) ?? []);
        return innerFirst ? inner.Append(this) : inner.Prepend(this);
    }
}
