using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>A key that <c>scaffold</c> will generate.</summary>
/// <param name="Type">A value for <c>_state.type</c>, or null if the type is unknown.</param>
internal sealed record ScaffoldKey(string? Type = null)
{
    private static readonly OrderedDictionary<string, ScaffoldKey> NoChildren = [];

    /// <summary>Whether the key's alternatives have conflicting types. Unlike an unknown type, a mixed type stays mixed when merged.</summary>
    public bool IsMixed { get; init; }

    public string? Description { get; init; }

    /// <summary>The deprecation reason, which may be empty. Null if the key is not deprecated.</summary>
    public string? Deprecation { get; init; }

    public bool IsSecret { get; init; }

    public Value? Default { get; init; }

    public bool IsRequired { get; init; }

    public ScaffoldConstraints? Constraints { get; init; }

    /// <summary>Lines of YAML to write before the key's children.</summary>
    public string[] Blocks { get; init; } = [];

    /// <summary>The child keys. The dictionary is shared between instances, so it must not be modified.</summary>
    public OrderedDictionary<string, ScaffoldKey> Children { get; init; } = NoChildren;

    /// <summary>The item type of a list. Only used for a top-level list.</summary>
    public Lazy<ScaffoldKey>? Item { get; init; }

    /// <summary>Merges two keys whose constraints both apply, as in <c>allOf</c>.</summary>
    public ScaffoldKey And(ScaffoldKey other) =>
        Merge(other, (own, theirs) => own.And(theirs)) with
        {
            Type = (Type, other.Type) is (null, _) or ("float", "integer") or ("string", "datetime") ? other.Type : Type,
            IsMixed = (Type ?? other.Type) is null && (IsMixed || other.IsMixed),
            IsRequired = IsRequired || other.IsRequired,
            Constraints = Constraints ?? other.Constraints,
        };

    /// <summary>Merges alternatives, as in <c>anyOf</c>. Merging by halves avoids copying the children once per alternative.</summary>
    public static ScaffoldKey AnyOf(ReadOnlySpan<ScaffoldKey> alternatives) =>
        alternatives switch
        {
            [] => new(),
            [var only] => only,
            _ => AnyOf(alternatives[..(alternatives.Length / 2)]).Or(AnyOf(alternatives[(alternatives.Length / 2)..])),
        };

    private ScaffoldKey Or(ScaffoldKey other)
    {
        var type = (Type, other.Type) switch
        {
            _ when IsMixed || other.IsMixed => null,
            (null, _) or ("integer", "float") or ("datetime", "string") => other.Type,
            (_, null) or ("float", "integer") or ("string", "datetime") => Type,
            _ => Type == other.Type ? Type : null,
        };
        var isMixed = IsMixed || other.IsMixed || (type is null && Type is not null);
        var merged = Merge(other, (own, theirs) => own.Or(theirs));
        return merged with
        {
            Type = type,
            IsMixed = isMixed,
            Children = isMixed ? NoChildren : merged.Children,
            Deprecation =
                Type is null || other.Type is null || (Deprecation, other.Deprecation) is (not null, not null) ? merged.Deprecation : null,
        };
    }

    private ScaffoldKey Merge(ScaffoldKey other, Func<ScaffoldKey, ScaffoldKey, ScaffoldKey> mergeChild)
    {
        var children = Children.Count == 0 ? other.Children : Children;
        if (Children.Count > 0 && other.Children.Count > 0)
        {
            children = new(Children);
            foreach (var (name, child) in other.Children)
                children[name] = children.TryGetValue(name, out var own) ? mergeChild(own, child) : child;
        }
        return new()
        {
            Description = Description ?? other.Description,
            Deprecation = Deprecation ?? other.Deprecation,
            IsSecret = IsSecret || other.IsSecret,
            Default = Default ?? other.Default,
            Item = Item ?? other.Item,
            Children = children,
        };
    }
}
