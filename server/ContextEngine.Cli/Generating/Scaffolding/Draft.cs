using ContextEngine.Runtime;

namespace ContextEngine.Cli.Generating.Scaffolding;

/// <summary>A key that is yet to be written.</summary>
/// <param name="Type">A name that <c>_state.type</c> takes, or null where nothing is known.</param>
internal sealed record Draft(string? Type = null)
{
    private static readonly OrderedDictionary<string, Draft> NoChildren = [];

    /// <summary>Whether its alternatives disagree. Unlike a key of which nothing is known, it takes no type from a further one.</summary>
    public bool IsMixed { get; init; }

    public string? Description { get; init; }

    /// <summary>The reason, which may be empty, or null where it is not deprecated.</summary>
    public string? Deprecation { get; init; }

    public bool IsSecret { get; init; }

    public Value? Default { get; init; }

    /// <summary>Lines of YAML that come before its children.</summary>
    public string[] Blocks { get; init; } = [];

    /// <summary>Drafts share these, so they never change.</summary>
    public OrderedDictionary<string, Draft> Children { get; init; } = NoChildren;

    /// <summary>For a list, what its items are like. Only a list at the top has a use for that.</summary>
    public Lazy<Draft>? Item { get; init; }

    /// <summary>A value that fits both.</summary>
    public Draft And(Draft other) =>
        Merge(other, (own, theirs) => own.And(theirs)) with
        {
            Type = (Type, other.Type) is (null, _) or ("float", "integer") or ("string", "datetime") ? other.Type : Type,
            IsMixed = (Type ?? other.Type) is null && (IsMixed || other.IsMixed),
        };

    /// <summary>A value that fits one of these. They are merged in halves, as one by one would copy the children each time.</summary>
    public static Draft AnyOf(ReadOnlySpan<Draft> drafts) =>
        drafts switch
        {
            [] => new(),
            [var only] => only,
            _ => AnyOf(drafts[..(drafts.Length / 2)]).Or(AnyOf(drafts[(drafts.Length / 2)..])),
        };

    private Draft Or(Draft other)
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

    private Draft Merge(Draft other, Func<Draft, Draft, Draft> mergeChild)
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
